using HpcFrft.Models;
using HpcFrft.Quadrature;

namespace HpcFrft.Tests.Quadrature;

public class FourierIntegralTests
{
    private static readonly UniformGrid Grid = new(-1, 0.01, 201);

    /// <summary>The paper's setting: a window of 100 and 5,000 panels of order 2. Each figure holds to its one or two digits.</summary>
    [Theory]
    [InlineData("VG*", 3e-9, 2e-6, 3e-14, 4.7e-3)]
    [InlineData("VG", 5e-9, 3e-6, 3.6e-14, 2.1e-2)] // Simpson's own remainder, in exact arithmetic, is 3.6e-14.
    [InlineData("GTS*", 5e-8, 3e-5, 3e-13, 3.7e-2)]
    public void TheWeightsWinOnTheWindowWhichItselfMissesTheDensity(string law, double rectangleReal, double rectangleImaginary, double newtonCotes, double cutOff)
    {
        IModel model = law switch { "VG*" => Laws.VgStar, "VG" => Laws.Vg, _ => Laws.GtsStar };
        double[] window = Gauss(model, 50), density = model is VarianceGamma vg ? [.. Enumerable.Range(0, Grid.Count).Select(k => vg.Density(Grid[k]))] : Gauss(model, 400);
        foreach (Scheme scheme in Enum.GetValues<Scheme>())
        {
            using var plan = new FourierIntegralPlan(-50, 50, 2, 5000, Grid, scheme);
            ComplexBuffer samples = new(plan.InputLength);
            model.CharacteristicFunction(Data.Buffer(plan.InputLength, j => -plan.Nodes[j]), samples);
            Complex[] values = [.. plan.Of(samples).ToArray().Select(z => z / (2 * Math.PI))];
            double error = values.Zip(window, (z, exact) => Math.Abs(z.Real - exact)).Max();
            if (scheme == Scheme.Rectangle)
            {
                Expect.Near(rectangleReal, error, HalfADigit(rectangleReal));
                Expect.Near(rectangleImaginary, values.Max(z => Math.Abs(z.Imaginary)), HalfADigit(rectangleImaginary));
            }
            else
            {
                Expect.AtMost(newtonCotes * 1.15, error);
            }
            Expect.Near(cutOff, values.Zip(density, (z, exact) => Math.Abs(z.Real - exact)).Max(), HalfADigit(cutOff) / 10);
        }
    }

    [Fact]
    public void PhasesAreExactFarFromTheOrigin()
    {
        using var plan = new FourierIntegralPlan(1e15, 1e15 + 2, 1, 2, new UniformGrid(3e7, 0.5, 2), Scheme.Weighted);
        ComplexBuffer values = plan.Of(Data.Buffer(3, j => j == 1 ? 1 : 0));
        for (int k = 0; k < 2; k++)
        {
            double x = 3e7 + (0.5 * k), y = 1e15 + 1;
            Expect.Near(Complex.FromPolarCoordinates(1, x * y) * Complex.FromPolarCoordinates(1, Math.FusedMultiplyAdd(x, y, -(x * y))), values[k], 1e-15);
        }
    }

    [Fact]
    public void BadArgumentsAreRefused()
    {
        Expect.Refuses("from", () => new FourierIntegralPlan(double.NaN, 1, 2, 3, Grid));
        Expect.Refuses("to", () => new FourierIntegralPlan(0, double.PositiveInfinity, 2, 3, Grid));
        Expect.Refuses("order", () => new FourierIntegralPlan(0, 1, 21, 3, Grid));
        Expect.Refuses("panels", () => new FourierIntegralPlan(0, 1, 2, 0, Grid));
        Expect.Refuses("panels", () => new FourierIntegralPlan(0, 1, 20, int.MaxValue, Grid));
        Expect.Refuses("grid", () => new FourierIntegralPlan(0, 1, 2, 3, default));
        Expect.Refuses("grid", () => new FourierIntegralPlan(0, 1, 2, 3, new UniformGrid(0, 1, int.MaxValue)));
        Expect.Refuses("scheme", () => new FourierIntegralPlan(0, 1, 2, 3, Grid, (Scheme)5));
        Expect.Refuses("limit", () => new HermitianIntegralPlan(0, 2, 3, Grid));
        Expect.Refuses("step", () => new UniformGrid(0, 1e308, 5));
        Expect.Refuses("count", () => new UniformGrid(0, 1, 0));
        Expect.Refuses("order", () => NewtonCotes.Weights(0));
    }

    private static double HalfADigit(double figure) => Math.Pow(10, Math.Floor(Math.Log10(figure))) / 2;

    /// <summary>The density integral over [-limit, limit], by five-point Gauss-Legendre on short panels.</summary>
    private static double[] Gauss(IModel model, double limit)
    {
        double[] nodes = [-0.906179845938664, -0.5384693101056831, 0, 0.5384693101056831, 0.906179845938664];
        double[] weights = [0.23692688505618908, 0.47862867049936647, 0.5688888888888889, 0.47862867049936647, 0.23692688505618908];
        double[] u = [.. Enumerable.Range(0, 2500).Select(i => limit / 500 * ((i / 5) + ((1 + nodes[i % 5]) / 2)))];
        Complex[] terms = [.. u.Select((node, i) => Complex.Exp(model.PsiAt(node)) * weights[i % 5] * limit / 1000 / Math.PI)];
        return [.. Enumerable.Range(0, Grid.Count).Select(k => Naive.Sum(u.Length, i => terms[i] * Naive.Cis(-u[i], Grid[k])).Real)];
    }
}
