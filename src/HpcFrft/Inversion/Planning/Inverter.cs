using HpcFrft.Inversion.Rules;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Planning;

/// <summary>
/// A strategy with the points that it serves: the immutable part that densities and option prices share.
/// </summary>
/// <remarks>A call begins a <see cref="Solver"/> on it, which evaluates docs/inversion.md (1).</remarks>
internal sealed unsafe class Inverter(Strategy strategy, PointSet points, int quantities, FrftSum? frft) : IDisposable
{
    /// <summary>How many points of a caller's own can be evaluated at once.</summary>
    public const int LoosePoints = 32;

    public Strategy Strategy => strategy;

    /// <summary>The points x, in rising order.</summary>
    public PointSet Points => points;

    public FrftSum? Frft => frft;

    /// <summary>
    /// The doubles in each array of points or results. A group may start anywhere, so a spare vector follows.
    /// </summary>
    public int Pitch { get; } = Lanes.Pad(Math.Max(points.Count, LoosePoints)) + Lanes.Most;

    public int ScratchSize => (int)(Layout(null).End - (double*)null);

    /// <summary>Cuts a call's scratch into its parts.</summary>
    [MethodImpl(Root)]
    public ScratchLayout Layout(double* scratch)
    {
        ScratchLayout layout = default;
        layout.Summary = Take(LawSummary.ScratchSize);
        layout.Y = Take(Pitch);
        layout.Logarithms = Take(Pitch);
        layout.Spare = Take(Pitch);
        layout.Quantities = Take(checked(quantities * Quantity.Arrays * Pitch));
        layout.Frft = Take(frft is null ? 0 : LineRule.FrftScratchSize(frft));
        bool hasMesh = strategy.Rule == QuadratureRule.Panels || strategy.ReservesMesh;
        layout.Mesh = hasMesh ? Take(FilonMesh.ScratchSize) : null;
        layout.End = scratch;
        return layout;

        double* Take(int length)
        {
            double* start = scratch;
            scratch += Lanes.Pad(length);
            return start;
        }
    }

    public void Dispose() => frft?.Dispose();
}

/// <summary>Where each part of a call keeps its numbers.</summary>
internal unsafe struct ScratchLayout
{
    public double* Summary, Y, Logarithms, Spare, Quantities, Frft, Mesh, End;
}
