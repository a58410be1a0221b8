using HpcFrft.Buffers;

namespace HpcFrft.Transforms;

/// <summary>A planned linear map, with no checks. It reads all its input before it writes any output.</summary>
/// <remarks>
/// It is immutable. A caller keeps it alive until a run returns, since that works on pointers into its tables.
/// </remarks>
internal abstract unsafe class Engine : IDisposable
{
    /// <summary>The doubles of scratch that a run needs, from a cache line boundary on. Their contents do not matter.</summary>
    public abstract int ScratchSize { get; }

    /// <summary>
    /// Whether a single run ignores its scratch and the tables are never recycled: no workspace is needed.
    /// </summary>
    public virtual bool IsSelfContained => false;

    public abstract void Run(in ComplexPointer x, in ComplexPointer y, double* scratch);

    /// <summary>Runs on split arrays.</summary>
    [MethodImpl(Inline)]
    public void Run(double* xRe, double* xIm, double* yRe, double* yIm, double* scratch) =>
        Run(ComplexPointer.Split(xRe, xIm), ComplexPointer.Split(yRe, yIm), scratch);

    /// <summary>Runs the leading rows of a batch that are faster together, and returns their number.</summary>
    /// <remarks>Each row gets the bits that a single run would give it.</remarks>
    public virtual int RunTogether(in ComplexPointer x, in ComplexPointer y, int rows, double* scratch) => 0;

    public abstract void Dispose();

    /// <summary>Offers its tables to later plans, once no call can be running.</summary>
    public virtual void Recycle()
    {
    }
}
