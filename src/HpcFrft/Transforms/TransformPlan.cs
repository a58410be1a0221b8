using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Threading;

namespace HpcFrft.Transforms;

/// <summary>A plan that maps a fixed number of complex values to a fixed number of others.</summary>
public abstract unsafe class TransformPlan : Plan
{
    /// <summary>A thread's share of a batch has at least this many values.</summary>
    private const int LeastShare = 4096;

    private readonly int _threads;

    private protected TransformPlan(Engine engine, int inputLength, int outputLength, PlanOptions? options, bool rehearses = true)
        : base(engine, engine.ScratchSize, options?.UsableThreads ?? 1)
    {
        InputLength = inputLength;
        OutputLength = outputLength;
        _threads = options?.UsableThreads ?? 1;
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
    [MethodImpl(Root)]
    public void Execute(ReadOnlyComplexSpan input, ComplexSpan output)
    {
        CheckOne(input, output);
        Run(input, output, default);
    }

    /// <summary>Transforms on your own <paramref name="scratch"/> of at least <see cref="Plan.ScratchLength"/> doubles, and so never allocates.</summary>
    /// <inheritdoc cref="Execute(ReadOnlyComplexSpan, ComplexSpan)" path="/exception"/>
    [MethodImpl(Root)]
    public void Execute(ReadOnlyComplexSpan input, ComplexSpan output, Span<double> scratch)
    {
        CheckOne(input, output);
        CheckScratch(scratch, input, output);
        Run(input, output, scratch);
    }

    /// <summary>
    /// Transforms any number of inputs, laid end to end, into as many outputs, on up to <see cref="PlanOptions.Threads"/> threads.
    /// It works in place only if inputs and outputs have the same length.
    /// </summary>
    /// <inheritdoc cref="Execute(ReadOnlyComplexSpan, ComplexSpan)" path="/exception"/>
    [MethodImpl(Root)]
    public void ExecuteBatch(ReadOnlyComplexSpan inputs, ComplexSpan outputs)
    {
        CheckBatch(inputs, outputs);
        RunBatch(inputs, outputs, default);
    }

    /// <summary>Transforms a batch on your own <paramref name="scratch"/>. Each thread needs <see cref="Plan.ScratchLength"/> doubles of it.</summary>
    /// <inheritdoc cref="Execute(ReadOnlyComplexSpan, ComplexSpan)" path="/exception"/>
    [MethodImpl(Root)]
    public void ExecuteBatch(ReadOnlyComplexSpan inputs, ComplexSpan outputs, Span<double> scratch)
    {
        CheckBatch(inputs, outputs);
        CheckScratch(scratch, inputs, outputs);
        RunBatch(inputs, outputs, scratch);
    }

    [MethodImpl(Root)]
    private void Run(in ReadOnlyComplexSpan input, in ComplexSpan output, Span<double> scratch)
    {
        using Call<Engine> call = Enter<Engine>(ref scratch);
        fixed (double* xRe = input.Real, xIm = input.Imaginary, yRe = output.Real, yIm = output.Imaginary, work = scratch)
            call.Resources.Run(xRe, xIm, yRe, yIm, AlignedArray.Align(work));
    }

    /// <summary>One run while planning compiles every pass and touches every page, so that the first real call is as fast as the rest.</summary>
    private void Rehearse()
    {
        var zeros = new ComplexSpan(new double[Math.Max(InputLength, OutputLength)], new double[Math.Max(InputLength, OutputLength)]);
        Execute(zeros.Slice(0, InputLength), zeros.Slice(0, OutputLength));
    }

    [MethodImpl(Root)]
    private void CheckOne(in ReadOnlyComplexSpan input, in ComplexSpan output)
    {
        Check.Length(input.Length, InputLength, nameof(input));
        Check.Length(output.Length, OutputLength, nameof(output));
        Check.ApartOrInPlace(output, input);
    }

    [MethodImpl(Root)]
    private void CheckBatch(in ReadOnlyComplexSpan inputs, in ComplexSpan outputs)
    {
        (int rows, int rest) = Math.DivRem(inputs.Length, InputLength);
        if (rest != 0)
            throw new ArgumentException($"inputs must hold a multiple of {InputLength} values, but holds {inputs.Length}.", nameof(inputs));
        Check.Length(outputs.Length, (int)Math.Min((long)rows * OutputLength, int.MaxValue), nameof(outputs));
        Check.ApartOrInPlace(outputs, inputs);
        if (rows > 1 && InputLength != OutputLength)
        {
            Check.Apart(outputs.Real, inputs, nameof(outputs));
            Check.Apart(outputs.Imaginary, inputs, nameof(outputs));
        }
    }

    [MethodImpl(Root)]
    private void CheckScratch(Span<double> scratch, in ReadOnlyComplexSpan input, in ComplexSpan output)
    {
        Check.LengthAtLeast(scratch.Length, ScratchLength, nameof(scratch));
        Check.Apart(scratch, input);
        Check.Apart(scratch, output);
    }

    [MethodImpl(Root)]
    private void RunBatch(in ReadOnlyComplexSpan inputs, in ComplexSpan outputs, Span<double> scratch)
    {
        using Call<Engine> call = EnterUntracked<Engine>();

        // One stretch of rows for each thread, which keeps its workspace in its own cache.
        int rows = inputs.Length / InputLength, threads = scratch.IsEmpty ? _threads : Math.Min(_threads, scratch.Length / ScratchLength);
        int rowsPerPart = Math.Max((rows + threads - 1) / threads, 1 + ((LeastShare - 1) / Math.Max(InputLength, OutputLength)));
        fixed (double* xRe = inputs.Real, xIm = inputs.Imaginary, yRe = outputs.Real, yIm = outputs.Imaginary, work = scratch)
        {
            var batch = new Batch { Plan = this, Engine = call.Resources, XRe = xRe, XIm = xIm, YRe = yRe, YIm = yIm, Scratch = work, Rows = rows, RowsPerPart = rowsPerPart };
            WorkerTeam.Run(batch, (rows + rowsPerPart - 1) / rowsPerPart, threads);
        }
    }

    private struct Batch : IParallelJob
    {
        public TransformPlan Plan;
        public Engine Engine;
        public double* XRe, XIm, YRe, YIm, Scratch;
        public int Rows, RowsPerPart;

        [MethodImpl(Root)]
        public readonly void Run(int part)
        {
            using Workspace? workspace = Scratch == null ? Plan.Workspaces.Rent() : null;
            fixed (double* work = workspace is null ? new Span<double>(Scratch + ((nint)part * Plan.ScratchLength), Plan.ScratchLength) : workspace.Span)
            {
                for (nint row = (nint)part * RowsPerPart, end = Math.Min(row + RowsPerPart, Rows); row < end; row++)
                {
                    nint input = row * Plan.InputLength, output = row * Plan.OutputLength;
                    Engine.Run(XRe + input, XIm + input, YRe + output, YIm + output, AlignedArray.Align(work));
                }
            }
        }
    }
}
