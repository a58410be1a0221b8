using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Models;
using HpcFrft.Quadrature;

namespace HpcFrft.Cli.Commands;

/// <summary>The paper's density: the integral of phi(-y) exp(ixy) / (2 pi), by a fixed window and rule.</summary>
internal sealed record PaperSetting(IModel Model, double Horizon, double Window, int Order, int Panels)
{
    public const int HighestOrder = 20, UsualPanels = 5000, UsualWindow = 100;

    public static readonly (string Word, Scheme Value)[] Schemes =
    [
        ("rectangle", Scheme.Rectangle), ("direct", Scheme.Direct), ("weighted", Scheme.Weighted),
        ("qn", Scheme.CompositeQN), ("nq", Scheme.CompositeNQ),
    ];

    public FourierIntegralPlan Plan(UniformGrid grid, Scheme scheme, PlanOptions options) =>
        Window is >= 1e-50 and <= 1e50
            ? new FourierIntegralPlan(-Window / 2, Window / 2, Order, Panels, grid, scheme, options)
            : throw new BadInputException($"--window must be positive, from 1e-50 to 1e50, but is {Window}.");

    public ComplexBuffer Sample(FourierIntegralPlan plan)
    {
        ComplexBuffer u = new(plan.InputLength), samples = new(plan.InputLength);
        Sample(plan, u, samples);
        return samples;
    }

    public void Sample(FourierIntegralPlan plan, ComplexBuffer u, ComplexBuffer samples)
    {
        Span<double> frequencies = u.Real, re = samples.Real, im = samples.Imaginary;
        UniformGrid nodes = plan.Nodes;
        for (int j = 0; j < frequencies.Length; j++)
            frequencies[j] = -nodes[j];
        Model.CharacteristicFunction(u, samples, Horizon);
        for (int j = 0; j < re.Length; j++)
            (re[j], im[j]) = (re[j] * (0.5 / Math.PI), im[j] * (0.5 / Math.PI));
    }
}
