using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Threading;

namespace HpcFrft.Transforms;

/// <summary>A plan that maps a fixed number of complex values to a fixed number of others.</summary>
/// <remarks>
/// Inputs may be split, interleaved or real, and outputs split or interleaved. None of them is copied.
/// </remarks>
public abstract unsafe partial class TransformPlan : Plan
{
    /// <summary>A thread's share of a batch has at least this many values.</summary>
    private const int LeastShare = 4096;

    private readonly int _threads;
    private readonly bool _isSelfContained;

    private protected TransformPlan(Engine engine, int inputLength, int outputLength, PlanOptions? options, bool rehearses = true)
        : base(engine, engine.ScratchSize, options?.UsableThreads ?? 1)
    {
        InputLength = inputLength;
        OutputLength = outputLength;
        _threads = options?.UsableThreads ?? 1;
        _isSelfContained = engine.IsSelfContained;
        WorkerTeam.Hire<Batch>(_threads);
        if (rehearses)
            Rehearse();
    }

    /// <summary>The number of values that go in.</summary>
    public int InputLength { get; }

    /// <summary>The number of values that come out.</summary>
    public int OutputLength { get; }

    /// <summary>Transforms <paramref name="input"/> into <paramref name="output"/>. To work in place, let both start at the same element.</summary>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap in another way.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Inline)]
    [OverloadResolutionPriority(1)]
    public void Execute(ReadOnlyComplexSpan input, ComplexSpan output) => RunSplit(input, output);

    /// <summary>Transforms on your own <paramref name="scratch"/> of at least <see cref="Plan.ScratchLength"/> doubles, and so never allocates.</summary>
    /// <inheritdoc cref="Execute(ReadOnlyComplexSpan, ComplexSpan)" path="/exception"/>
    [MethodImpl(Inline)]
    [OverloadResolutionPriority(1)]
    public void Execute(ReadOnlyComplexSpan input, ComplexSpan output, Span<double> scratch) =>
        RunSplit(input, output, scratch);

    /// <summary>
    /// Transforms any number of inputs, laid end to end, into as many outputs, on up to <see cref="PlanOptions.Threads"/> threads.
    /// It works in place only if inputs and outputs have the same length.
    /// </summary>
    /// <inheritdoc cref="Execute(ReadOnlyComplexSpan, ComplexSpan)" path="/exception"/>
    [MethodImpl(Root)]
    [OverloadResolutionPriority(1)]
    public void ExecuteBatch(ReadOnlyComplexSpan inputs, ComplexSpan outputs)
    {
        fixed (double* xRe = inputs.Real, xIm = inputs.Imaginary, yRe = outputs.Real, yIm = outputs.Imaginary)
            RunBatch(new(xRe, xIm, inputs.Length), new(yRe, yIm, outputs.Length), default, hasScratch: false);
    }

    /// <summary>Transforms a batch on your own <paramref name="scratch"/>. Each thread needs <see cref="Plan.ScratchLength"/> doubles of it.</summary>
    /// <inheritdoc cref="Execute(ReadOnlyComplexSpan, ComplexSpan)" path="/exception"/>
    [MethodImpl(Root)]
    [OverloadResolutionPriority(1)]
    public void ExecuteBatch(ReadOnlyComplexSpan inputs, ComplexSpan outputs, Span<double> scratch)
    {
        fixed (double* xRe = inputs.Real, xIm = inputs.Imaginary, yRe = outputs.Real, yIm = outputs.Imaginary)
            RunBatch(new(xRe, xIm, inputs.Length), new(yRe, yIm, outputs.Length), scratch, hasScratch: true);
    }

    /// <summary>One run while planning compiles every pass and touches every page, so that the first real call is as fast as the rest.</summary>
    private void Rehearse()
    {
        var zeros = new ComplexSpan(new double[Math.Max(InputLength, OutputLength)], new double[Math.Max(InputLength, OutputLength)]);
        Execute(zeros.Slice(0, InputLength), zeros.Slice(0, OutputLength));
    }

    /// <summary>
    /// It takes the views by reference: the JIT's copy of them into arguments costs a third of a short call.
    /// </summary>
    [MethodImpl(Root)]
    private void RunSplit(in ReadOnlyComplexSpan input, in ComplexSpan output)
    {
        fixed (double* xRe = input.Real, xIm = input.Imaginary, yRe = output.Real, yIm = output.Imaginary)
            RunOne(new(xRe, xIm, input.Length), new(yRe, yIm, output.Length), default, hasScratch: false);
    }

    [MethodImpl(Root)]
    private void RunSplit(in ReadOnlyComplexSpan input, in ComplexSpan output, Span<double> scratch)
    {
        fixed (double* xRe = input.Real, xIm = input.Imaginary, yRe = output.Real, yIm = output.Imaginary)
            RunOne(new(xRe, xIm, input.Length), new(yRe, yIm, output.Length), scratch, hasScratch: true);
    }

    /// <summary>It dissolves into each overload, where the layouts are constants and the checks are short.</summary>
    [MethodImpl(Inline)]
    private void RunOne(in PinnedSpan input, in PinnedSpan output, Span<double> scratch, bool hasScratch)
    {
        Check.Length(input.Length, InputLength, nameof(input));
        Check.Length(output.Length, OutputLength, nameof(output));
        Check.ApartOrInPlace(output, input, nameof(output), nameof(input));
        if (hasScratch)
            CheckScratch(scratch, input, output);

        // Only these copies have their addresses taken, so the checks work in registers.
        ComplexPointer x = input.Start, y = output.Start;
        if (_isSelfContained)
        {
            // The atomic exchange that rents a workspace would cost as much as a short transform.
            Engine engine = Resources<Engine>();
            engine.Run(x, y, null);
            GC.KeepAlive(engine);
        }
        else
        {
            RunOnScratch(x, y, scratch);
        }
    }

    [MethodImpl(Root)]
    private void RunOnScratch(in ComplexPointer x, in ComplexPointer y, Span<double> scratch)
    {
        using Call<Engine> call = Enter<Engine>(ref scratch);
        fixed (double* work = scratch)
            call.Resources.Run(x, y, AlignedArray.Align(work));
    }

    [MethodImpl(Inline)]
    private void CheckScratch(Span<double> scratch, in PinnedSpan input, in PinnedSpan output)
    {
        Check.LengthAtLeast(scratch.Length, ScratchLength, nameof(scratch));
        Check.Apart(scratch, input);
        Check.Apart(scratch, output);
    }

    /// <summary>Returns the number of rows.</summary>
    [MethodImpl(Root)]
    private int CheckBatch(in PinnedSpan inputs, in PinnedSpan outputs)
    {
        (int rows, int rest) = Math.DivRem(inputs.Length, InputLength);
        if (rest != 0)
        {
            throw new ArgumentException(
                $"inputs must hold a multiple of {InputLength} values, but holds {inputs.Length}.", nameof(inputs));
        }
        Check.Length(outputs.Length, (int)Math.Min((long)rows * OutputLength, int.MaxValue), nameof(outputs));
        Check.ApartOrInPlace(outputs, inputs, nameof(outputs), nameof(inputs));

        // In place, a row of another size would overwrite its neighbour's input.
        if (rows > 1 && InputLength * inputs.Start.Stride != OutputLength * outputs.Start.Stride)
            Check.Apart(outputs, inputs, nameof(outputs), nameof(inputs));
        return rows;
    }

    [MethodImpl(Root)]
    private void RunBatch(in PinnedSpan inputs, in PinnedSpan outputs, Span<double> scratch, bool hasScratch)
    {
        int rows = CheckBatch(inputs, outputs);
        if (hasScratch)
            CheckScratch(scratch, inputs, outputs);
        using Call<Engine> call = EnterUntracked<Engine>();

        // One stretch of rows for each thread, which keeps its workspace in its own cache.
        int threads = hasScratch ? Math.Min(_threads, scratch.Length / ScratchLength) : _threads;
        int leastRows = 1 + ((LeastShare - 1) / Math.Max(InputLength, OutputLength));
        int rowsPerPart = Math.Max(1 + ((rows - 1) / threads), leastRows);
        int parts = (int)((rows + (long)rowsPerPart - 1) / rowsPerPart);
        fixed (double* work = scratch)
        {
            var batch = new Batch(this, call.Resources, inputs.Start, outputs.Start, rows, rowsPerPart, work);
            WorkerTeam.Run(batch, parts, threads);
        }
    }

    /// <summary>A batch in parts of adjacent rows. With no scratch, each part rents a workspace.</summary>
    private readonly struct Batch(
        TransformPlan plan, Engine engine, ComplexPointer x, ComplexPointer y,
        int rows, int rowsPerPart, double* scratch) : IParallelJob
    {
        [MethodImpl(Root)]
        public void Run(int part)
        {
            nint inputs = plan.InputLength, outputs = plan.OutputLength, row = (nint)part * rowsPerPart;
            int count = (int)Math.Min(rowsPerPart, rows - row);
            nint end = row + count;
            using Workspace? workspace = scratch == null ? plan.Workspaces.Rent() : null;
            fixed (double* rented = workspace is null ? default : workspace.Span)
            {
                double* room = scratch == null ? rented : scratch + ((nint)part * plan.ScratchLength);
                double* work = AlignedArray.Align(room);
                row += engine.RunTogether(x + (row * inputs), y + (row * outputs), count, work);
                for (; row < end; row++)
                    engine.Run(x + (row * inputs), y + (row * outputs), work);
            }
        }
    }
}
