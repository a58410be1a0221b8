using HpcFrft.Simd;
using HpcFrft.Threading;

namespace HpcFrft.Backends.Managed;

/// <summary>Convolution on a factor tree: an opening pass, the subtrees, and a closing pass, each of which threads can share.</summary>
internal sealed unsafe class ManagedConvolver<V> : Convolver
    where V : unmanaged, IVector<V>
{
    /// <summary>Below this length, moving the data between cores costs what a second core saves.</summary>
    private const int ShortestShared = 1 << 16;

    private readonly FactorTree<V> _tree;
    private readonly int _threads;

    public ManagedConvolver(int length, int threads)
        : base(length)
    {
        _tree = FactorTree<V>.Of(length);
        _threads = length >= ShortestShared ? threads : 1;
        WorkerTeam.Hire<SharedStage>(_threads);
    }

    private enum Stage
    {
        Opening,
        Subtrees,
        Closing,
    }

    public override int WorkSize => SpectrumSize;

    [MethodImpl(Root)]
    public override void Convolve(in Source source, double* kernel, in Sink sink, double* work) => Run(source, work, work, kernel, sink);

    [MethodImpl(Root)]
    public override void Forward(in Source source, double* spectrum, double* work) => Run(source, spectrum, null, null, default);

    [MethodImpl(Root)]
    public override void Inverse(double* spectrum, double* kernel, in Sink sink, double* work) => Run(default, work, spectrum, kernel, sink);

    public override void ToSpectrum(double* sequence)
    {
        new TreeWalk<V> { Levels = _tree.Levels, Data = (ComplexVector<V>*)sequence, GoesDown = true }.Visit(0, 0, 1, (ComplexVector<V>*)sequence);
        GC.KeepAlive(this);
    }

    /// <summary>The tree is shared, and belongs to the garbage collector.</summary>
    public override void Dispose()
    {
    }

    /// <summary>Goes down if there is a source, and up if there is a spectrum.</summary>
    [MethodImpl(Root)]
    private void Run(in Source source, double* data, double* spectrum, double* kernel, in Sink sink)
    {
        var walk = new TreeWalk<V>
        {
            Levels = _tree.Levels,
            Data = (ComplexVector<V>*)data,
            GoesDown = source.Count > 0,
            Spectrum = (ComplexVector<V>*)spectrum,
            Kernel = (ComplexVector<V>*)kernel,
        };
        if (_threads > 1)
        {
            RunShared(walk, source, sink);
            return;
        }
        if (walk.GoesDown)
            walk.Open(source, 0, walk.Levels[0].Stride);
        walk.VisitChildren(0, walk.Levels[0].Radix);
        if (spectrum != null)
            walk.Close(sink, 0, walk.Levels[0].Stride);
    }

    [MethodImpl(Root)]
    private void RunShared(in TreeWalk<V> walk, in Source source, in Sink sink)
    {
        var job = new SharedStage { Walk = walk, Source = source, Sink = sink };
        for (job.Stage = walk.GoesDown ? Stage.Opening : Stage.Subtrees; job.Stage <= (walk.Spectrum != null ? Stage.Closing : Stage.Subtrees); job.Stage++)
            WorkerTeam.Run(job, walk.Levels[0].Radix, _threads);
    }

    /// <summary>A stage in as many parts as the root has children.</summary>
    private struct SharedStage : IParallelJob
    {
        public TreeWalk<V> Walk;
        public Source Source;
        public Sink Sink;
        public Stage Stage;

        [MethodImpl(Root)]
        public readonly void Run(int part)
        {
            Level root = Walk.Levels[0];
            int firstColumn = root.Stride * part / root.Radix, endColumn = root.Stride * (part + 1) / root.Radix;
            if (Stage == Stage.Opening)
                Walk.Open(Source, firstColumn, endColumn);
            else if (Stage == Stage.Subtrees)
                Walk.VisitChildren(part, 1);
            else
                Walk.Close(Sink, firstColumn, endColumn);
        }
    }
}
