namespace HpcFrft.Transforms;

/// <summary>A planned linear map between split arrays, with no checks. It reads all its input before it writes any output.</summary>
/// <remarks>It is immutable. A caller keeps it alive until <see cref="Run"/> returns, since that works on pointers into its tables.</remarks>
internal abstract unsafe class Engine : IDisposable
{
    /// <summary>The doubles of scratch that a run needs, from a cache line boundary on. Their contents do not matter.</summary>
    public abstract int ScratchSize { get; }

    public abstract void Run(double* xRe, double* xIm, double* yRe, double* yIm, double* scratch);

    public abstract void Dispose();

    /// <summary>Offers its tables to later plans, once no call can be running.</summary>
    public virtual void Recycle()
    {
    }
}
