using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Models;

namespace OwnModel;

/// <summary>
/// The Meixner process, whose exponent is 2 d log(cos(b / 2) / cosh((a u - i b) / 2)) per unit of time.
/// </summary>
/// <param name="A">The scale, in units of X.</param>
/// <param name="B">The skew, strictly between -pi and pi.</param>
/// <param name="D">The shape per unit of time. The law is nearly normal once d times the horizon is large.</param>
internal readonly record struct Meixner(double A, double B, double D)
    : ILevyModel, IParametricModel<Meixner>, IDifferentiableModel
{
    // Prices and densities need only the four members of IModel. ILevyModel adds none.

    /// <summary>
    /// The zeros of cosh all lie on the imaginary axis, so the exponent is analytic wherever Re u > 0.
    /// </summary>
    public double SectorAngle => Math.PI / 2;

    public double Drift(double horizon) => 0;

    public MomentStrip Strip(double horizon) => new((-Math.PI - B) / A, (Math.PI - B) / A);

    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent)
    {
        for (int k = 0; k < u.Length; k++)
            exponent[k] = 2 * D * horizon * LogRatio(Argument(u[k]));
    }

    // Calibration and fitting need these three members of IParametricModel as well.

    public static IReadOnlyList<ModelParameter> Parameters { get; } =
    [
        ModelParameter.Positive("a", typical: 0.3),
        new("b", typical: -1, lower: -Math.PI, upper: Math.PI, includesLower: false, includesUpper: false),
        ModelParameter.Positive("d", typical: 1),
    ];

    public static bool TryCreate(ReadOnlySpan<double> values, out Meixner model)
    {
        model = new Meixner(values[0], values[1], values[2]);
        return true;
    }

    public void CopyParameters(Span<double> values) => (values[0], values[1], values[2]) = (A, B, D);

    // The rest is optional. A start in the data's own unit makes a fit more reliable, and derivatives make it faster.

    /// <summary>With b = 0, the variance is a^2 d / 2 per unit of time, and the excess kurtosis 1 / (d T).</summary>
    public static IEnumerable<Meixner> Starts(DataSummary data)
    {
        double d = 1 / (Math.Clamp(data.ExcessKurtosis, 0.5, 10) * data.Horizon);
        return [new Meixner(A: data.Volatility * Math.Sqrt(2 / d), B: 0, d)];
    }

    public int ParameterCount => 3;

    public void ExponentWithGradient(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent, ComplexSpan gradient)
    {
        int count = u.Length;
        for (int k = 0; k < count; k++)
        {
            Complex z = Argument(u[k]);
            Complex tanh = Complex.Tanh(z);
            Complex logRatio = LogRatio(z);
            gradient[k] = -D * horizon * u[k] * tanh;
            gradient[count + k] = D * horizon * ((Complex.ImaginaryOne * tanh) - Math.Tan(B / 2));
            gradient[(2 * count) + k] = 2 * horizon * logRatio;

            // This comes last, because the exponent may be written over u.
            exponent[k] = 2 * D * horizon * logRatio;
        }
    }

    public void DriftGradient(double horizon, Span<double> gradient) => gradient.Clear();

    private Complex Argument(Complex u) => ((A * u) - new Complex(0, B)) / 2;

    /// <summary>
    /// Log(cos(b / 2) / cosh z), in a form that neither overflows nor crosses a branch cut for Re z >= 0.
    /// </summary>
    private Complex LogRatio(Complex z) => Math.Log(2 * Math.Cos(B / 2)) - z - Complex.Log(1 + Complex.Exp(-2 * z));
}
