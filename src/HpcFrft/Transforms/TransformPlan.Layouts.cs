using System.Numerics;
using HpcFrft.Buffers;

namespace HpcFrft.Transforms;

// The overloads for interleaved and real data. The split ones have priority, which settles a default argument.
public abstract unsafe partial class TransformPlan
{
    /// <summary>Transforms interleaved values into interleaved ones, with no copy.</summary>
    /// <param name="input">The <see cref="InputLength"/> values that go in.</param>
    /// <param name="output">Room for <see cref="OutputLength"/> values. It may start where the input does.</param>
    /// <param name="scratch">Your own <see cref="Plan.ScratchLength"/> doubles, or nothing to use the pool.</param>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap in another way.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Root)]
    public void Execute(ReadOnlySpan<Complex> input, Span<Complex> output, Span<double> scratch = default)
    {
        fixed (Complex* x = input, y = output)
            RunOne(new(x, input.Length), new(y, output.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms interleaved values into split ones, with no copy.</summary>
    /// <inheritdoc cref="Execute(ReadOnlySpan{Complex}, Span{Complex}, Span{double})"/>
    [MethodImpl(Root)]
    public void Execute(ReadOnlySpan<Complex> input, ComplexSpan output, Span<double> scratch = default)
    {
        fixed (Complex* x = input)
        fixed (double* yRe = output.Real, yIm = output.Imaginary)
            RunOne(new(x, input.Length), new(yRe, yIm, output.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms split values into interleaved ones, with no copy.</summary>
    /// <inheritdoc cref="Execute(ReadOnlySpan{Complex}, Span{Complex}, Span{double})"/>
    [MethodImpl(Root)]
    public void Execute(ReadOnlyComplexSpan input, Span<Complex> output, Span<double> scratch = default)
    {
        fixed (double* xRe = input.Real, xIm = input.Imaginary)
        fixed (Complex* y = output)
            RunOne(new(xRe, xIm, input.Length), new(y, output.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms real values into split ones, with no copy.</summary>
    /// <inheritdoc cref="Execute(ReadOnlySpan{Complex}, Span{Complex}, Span{double})"/>
    [MethodImpl(Root)]
    public void Execute(ReadOnlySpan<double> input, ComplexSpan output, Span<double> scratch = default)
    {
        fixed (double* x = input, yRe = output.Real, yIm = output.Imaginary)
            RunOne(new(x, input.Length), new(yRe, yIm, output.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms real values into interleaved ones, with no copy.</summary>
    /// <inheritdoc cref="Execute(ReadOnlySpan{Complex}, Span{Complex}, Span{double})"/>
    [MethodImpl(Root)]
    public void Execute(ReadOnlySpan<double> input, Span<Complex> output, Span<double> scratch = default)
    {
        fixed (double* x = input)
        fixed (Complex* y = output)
            RunOne(new(x, input.Length), new(y, output.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms a batch of interleaved rows into interleaved ones, with no copy.</summary>
    /// <param name="inputs">Any number of rows of <see cref="InputLength"/> values, laid end to end.</param>
    /// <param name="outputs">
    /// Room for as many rows of <see cref="OutputLength"/> values. It may start where the inputs do, if its rows
    /// are as far apart in memory as theirs.
    /// </param>
    /// <param name="scratch">
    /// Your own <see cref="Plan.ScratchLength"/> doubles for each thread, or nothing to use the pool.
    /// </param>
    /// <exception cref="ArgumentException">A length is wrong, or the spans overlap in another way.</exception>
    /// <exception cref="ObjectDisposedException">The plan is disposed.</exception>
    [MethodImpl(Root)]
    public void ExecuteBatch(ReadOnlySpan<Complex> inputs, Span<Complex> outputs, Span<double> scratch = default)
    {
        fixed (Complex* x = inputs, y = outputs)
            RunBatch(new(x, inputs.Length), new(y, outputs.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms a batch of interleaved rows into split ones, with no copy.</summary>
    /// <inheritdoc cref="ExecuteBatch(ReadOnlySpan{Complex}, Span{Complex}, Span{double})"/>
    [MethodImpl(Root)]
    public void ExecuteBatch(ReadOnlySpan<Complex> inputs, ComplexSpan outputs, Span<double> scratch = default)
    {
        fixed (Complex* x = inputs)
        fixed (double* yRe = outputs.Real, yIm = outputs.Imaginary)
            RunBatch(new(x, inputs.Length), new(yRe, yIm, outputs.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms a batch of split rows into interleaved ones, with no copy.</summary>
    /// <inheritdoc cref="ExecuteBatch(ReadOnlySpan{Complex}, Span{Complex}, Span{double})"/>
    [MethodImpl(Root)]
    public void ExecuteBatch(ReadOnlyComplexSpan inputs, Span<Complex> outputs, Span<double> scratch = default)
    {
        fixed (double* xRe = inputs.Real, xIm = inputs.Imaginary)
        fixed (Complex* y = outputs)
            RunBatch(new(xRe, xIm, inputs.Length), new(y, outputs.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms a batch of real rows into split ones, with no copy.</summary>
    /// <inheritdoc cref="ExecuteBatch(ReadOnlySpan{Complex}, Span{Complex}, Span{double})"/>
    [MethodImpl(Root)]
    public void ExecuteBatch(ReadOnlySpan<double> inputs, ComplexSpan outputs, Span<double> scratch = default)
    {
        fixed (double* x = inputs, yRe = outputs.Real, yIm = outputs.Imaginary)
            RunBatch(new(x, inputs.Length), new(yRe, yIm, outputs.Length), scratch, hasScratch: !scratch.IsEmpty);
    }

    /// <summary>Transforms a batch of real rows into interleaved ones, with no copy.</summary>
    /// <inheritdoc cref="ExecuteBatch(ReadOnlySpan{Complex}, Span{Complex}, Span{double})"/>
    [MethodImpl(Root)]
    public void ExecuteBatch(ReadOnlySpan<double> inputs, Span<Complex> outputs, Span<double> scratch = default)
    {
        fixed (double* x = inputs)
        fixed (Complex* y = outputs)
            RunBatch(new(x, inputs.Length), new(y, outputs.Length), scratch, hasScratch: !scratch.IsEmpty);
    }
}
