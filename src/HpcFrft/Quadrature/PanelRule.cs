using HpcFrft.Buffers;
using HpcFrft.Transforms;

namespace HpcFrft.Quadrature;

/// <summary>A checked composite rule: an interval cut into panels of <see cref="Order"/> steps each.</summary>
internal readonly struct PanelRule
{
    public PanelRule(double from, double to, int order, int panels)
    {
        Check.Finite(from);
        Check.That(double.IsFinite(to - from), to, "finite, as must its distance from the other end");
        Order = Check.Between(order, 1, NewtonCotes.MaxOrder);
        Panels = Check.Between(panels, 1, Plan.MaxLength / order);
        Start = Fraction.Of(from);
        Step = (Fraction.Of(to) + Fraction.Of(-from)) * new Fraction(1, order * panels);
        Nodes = new UniformGrid(from, Step.ToDouble(), (order * panels) + 1);
    }

    public int Order { get; }

    public int Panels { get; }

    public Fraction Start { get; }

    public Fraction Step { get; }

    public UniformGrid Nodes { get; }
}
