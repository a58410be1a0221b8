using System.Numerics;
using HpcFrft.Inversion.Contours;
using HpcFrft.Inversion.Integrands;
using HpcFrft.Simd;

namespace HpcFrft.Inversion.Rules;

/// <summary>
/// The panels of docs/inversion.md (15) along one vertical line, with K at their nodes. It lives in the scratch.
/// </summary>
/// <remarks>
/// Neither the first panels nor the order of their splitting depend on the tolerance, only how far that goes.
/// </remarks>
internal unsafe struct FilonMesh(double* memory)
{
    public const int MostPanels = 4096;

    private const int Nodes = FilonPanel.Nodes;

    /// <summary>A panel holds its two ends, its error, and K's real and imaginary parts.</summary>
    private const int Header = 3, Pitch = Header + (2 * Nodes);

    /// <summary>
    /// In reciprocal deviations: a panel this wide has a node on any revival, and this far all panels are such.
    /// </summary>
    private const double NarrowWidth = 64, NarrowReach = 2048;

    /// <summary>Revivals are followed down to this size.</summary>
    private const double RevivalLevel = 1e-14;

    /// <summary>Beyond the narrow panels, each ends at this multiple of its start.</summary>
    private const double FarRatio = 4;

    /// <summary>The mesh ends where |phi| times the frequency, in reciprocal deviations, is below this.</summary>
    private const double Vanished = 1e-18;

    /// <summary>
    /// From this many reciprocal deviations on, a NaN or a sudden zero is taken for an overflow in the model's formula.
    /// </summary>
    private const double Overflows = 1e12;

    /// <summary>A zero is sudden if log |phi| falls from one of these to the other within a panel.</summary>
    private const double Alive = -40, Underflowed = -700;

    /// <summary>Before the first panel, K and every point's phase are below this.</summary>
    private const double Onset = 1e-15;

    /// <summary>The search for that goes down by this ratio, but keeps the square of 1 / u in range.</summary>
    private const double OnsetRatio = 16, LeastFrequency = 1e-140;

    /// <summary>
    /// The first panel also suits points this many times further out than the present ones, or than a deviation.
    /// </summary>
    private const double RoomForPoints = 1e3;

    /// <summary>The |y| up to which the first panel starts early enough.</summary>
    private double _reach;

    public static int ScratchSize => MostPanels * Pitch;

    /// <summary>Whether the plan has set room aside for a mesh.</summary>
    public readonly bool IsAvailable => memory != null;

    public int Count { get; private set; }

    public double Damping { get; private set; }

    /// <summary>K at the damping.</summary>
    public double Level { get; private set; }

    /// <summary>
    /// The drift that is taken out of the samples and the points, so that the panels need not follow it.
    /// </summary>
    public double Centre { get; private set; }

    /// <summary>The first and the last frequency.</summary>
    public Interval Span { get; private set; }

    /// <summary>Whether the panels reach the function's end, and narrow ones every revival that was seen.</summary>
    public bool IsComplete { get; private set; }

    public readonly Interval this[int panel] => new(memory[panel * Pitch], memory[(panel * Pitch) + 1]);

    public readonly bool IsLast(int panel) => this[panel].Right == Span.Right;

    /// <summary>Room for the error of the quantity that is being refined.</summary>
    public readonly ref double Error(int panel) => ref memory[(panel * Pitch) + 2];

    /// <summary>Lays the first panels, unless those of an earlier group of the same call will do.</summary>
    public void Lay(in Problem problem, double damping, double reach)
    {
        if (Count > 0 && damping == Damping && reach <= _reach)
            return;
        Law law = problem.Law;
        double deviation = damping == 0
            ? problem.Scales.Deviation
            : Spread.Deviation(law, damping, Spread.SmallFrequency(law, damping));
        Count = 0;
        Damping = damping;
        Level = law.Cumulant(damping).Real;

        // A law with no variance may live on far beyond the width at which its function begins to fall.
        double farthest = Rounding.FarthestNode * (law.HasStrip ? 1 : Math.Max(deviation, 1));
        Centre = LocalDrift.FromPhase(law, damping, deviation, farthest);
        _reach = RoomForPoints * Math.Max(reach, deviation);

        double narrowWidth = NarrowWidth / deviation;
        double narrowEnd = Math.Max(NarrowReach / deviation, Revivals.End(law, damping, deviation, RevivalLevel));
        IsComplete = narrowEnd < narrowWidth * MostPanels / 2;
        narrowEnd = Math.Min(narrowEnd, narrowWidth * MostPanels / 2);

        double first = FirstEdge(law, deviation);
        double from = damping == 0 ? first : 0;
        double height = 0;
        while (from * deviation < farthest && (from < narrowEnd || height > Math.Log(Vanished)))
        {
            if (Count == MostPanels)
            {
                IsComplete = false;
                break;
            }
            double to = from < narrowEnd ? from + Math.Min(from, narrowWidth) : FarRatio * from;
            if (from == 0)
                to = first;
            double newHeight = Sample(law, Count, from, to) - Level + Math.Log(Math.Max(to * deviation, 1));
            if (double.IsNaN(newHeight) && (height < Math.Log(Vanished) || to * deviation > Overflows))
                break;
            bool isSudden = Count > 0 && LastLog(Count - 1) > Alive && LastLog(Count) < Underflowed;
            if (isSudden && to * deviation > Overflows)
                break;
            Count++;
            from = to;
            height = newHeight;
        }
        Span = new Interval(this[0].Left, from);
    }

    /// <summary>Halves a panel. Its upper half becomes the last panel.</summary>
    public void Split(in Law law, int panel)
    {
        Interval whole = this[panel];
        bool isLong = whole.Left > 0 && whole.Right > 2 * whole.Left;
        double middle = isLong ? Math.Sqrt(whole.Left * whole.Right) : whole.Middle;
        Sample(law, panel, whole.Left, middle);
        Sample(law, Count++, middle, whole.Right);
    }

    /// <summary>
    /// Writes a panel's nodes and K there, and its terms exp(K(s) - K(c) - iu centre) with their weights.
    /// </summary>
    public readonly void Load(int panel, in Samples samples, in Terms shared)
    {
        Interval edges = this[panel];
        FilonPanel.Place(samples, Damping, edges.Left, edges.Right);
        new Span<double>(memory + (panel * Pitch) + Header, 2 * Nodes).CopyTo(new Span<double>(samples.KRe, 2 * Nodes));
        for (int j = 0; j < Nodes; j++)
            shared.Re[j] = FilonPanel.Weight(edges.Left, edges.Right, j);
        VectorUnit.Run(new Weighing(samples, shared, Level, Centre));
    }

    /// <summary>
    /// On the axis, where R may have a pole, the onset. Off it, well short of the nearest singularity.
    /// </summary>
    private readonly double FirstEdge(in Law law, double deviation)
    {
        if (Damping != 0)
        {
            double gap = Math.Min(law.Strip.Upper - Damping, Damping - law.Strip.Lower);
            return Math.Min(Math.Min(gap, Math.Abs(Damping)), 1 / deviation);
        }
        double frequency = Math.ScaleB(1, Math.ILogB(Onset / (_reach + Math.Abs(Centre))));
        while (frequency > LeastFrequency && law.Cumulant(new Complex(0, frequency)).Magnitude > Onset)
            frequency /= OnsetRatio;
        return frequency;
    }

    /// <summary>Re K at a panel's last node, less the level.</summary>
    private readonly double LastLog(int panel) => memory[(panel * Pitch) + Header + Nodes - 1] - Level;

    /// <summary>Stores a panel, and returns the largest real part of K on it.</summary>
    private readonly double Sample(in Law law, int panel, double from, double to)
    {
        double* block = stackalloc double[Samples.SizeFor(Nodes)];
        var samples = new Samples(block, Nodes);
        FilonPanel.Place(samples, Damping, from, to);
        samples.Evaluate(law);
        double* stored = memory + (panel * Pitch);
        stored[0] = from;
        stored[1] = to;
        new Span<double>(samples.KRe, 2 * Nodes).CopyTo(new Span<double>(stored + Header, 2 * Nodes));
        double largest = double.NegativeInfinity;
        for (int j = 0; j < Nodes; j++)
            largest = Math.Max(largest, samples.KRe[j]);
        return largest;
    }

    private readonly struct Weighing(Samples samples, Terms shared, double level, double centre) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint j = 0; j < Nodes; j += V.Width)
            {
                ComplexVector<V> cumulant = samples.LoadK<V>(j);
                V turn = V.Load(samples.SIm + j) * centre;
                ComplexVector<V> exponent = new(cumulant.Re - level, cumulant.Im - turn);
                ComplexVector<V> term = VectorMath<V>.Exp(exponent);
                V noise = V.MulAdd(V.Abs(turn), Rounding.Epsilon, Terms.RelativeNoise(cumulant));
                shared.Store(j, term * V.Load(shared.Re + j), noise);
            }
        }
    }
}
