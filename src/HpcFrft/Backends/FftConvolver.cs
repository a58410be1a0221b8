using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Backends;

/// <summary>Convolution on a plain FFT: vectorised passes interleave on the way in, multiply, and split on the way out.</summary>
/// <remarks>The way back is the same forward FFT, between two swaps of the real and imaginary parts.</remarks>
internal sealed unsafe class FftConvolver(int length, Fft fft) : Convolver(length)
{
    public override int WorkSize => 2 * SpectrumSize;

    [MethodImpl(Root)]
    public override void Convolve(in Source source, double* kernel, in Sink sink, double* work)
    {
        VectorUnit.Run(new Opening(source, work, Length));
        Transform(work, work + SpectrumSize);
        Return(work + SpectrumSize, interleaved: true, kernel, sink, work);
    }

    [MethodImpl(Root)]
    public override void Forward(in Source source, double* spectrum, double* work)
    {
        VectorUnit.Run(new Opening(source, work, Length));
        Transform(work, spectrum);
        VectorUnit.Run(new Relayout(spectrum, spectrum, Length, interleaves: false));
    }

    [MethodImpl(Root)]
    public override void Inverse(double* spectrum, double* kernel, in Sink sink, double* work) => Return(spectrum, interleaved: false, kernel, sink, work);

    public override void ToSpectrum(double* sequence)
    {
        var input = new AlignedArray(SpectrumSize, zeroed: false);
        VectorUnit.Run(new Relayout(sequence, input.Pointer, Length, interleaves: true));
        Transform(input.Pointer, sequence);
        VectorUnit.Run(new Relayout(sequence, sequence, Length, interleaves: false));
        GC.KeepAlive(input);
    }

    public override void Dispose() => fft.Dispose();

    [MethodImpl(Inline)]
    private void Transform(double* input, double* output) => fft.Forward(new Span<Complex>(input, Length), new Span<Complex>(output, Length));

    [MethodImpl(Inline)]
    private void Return(double* spectrum, bool interleaved, double* kernel, in Sink sink, double* work)
    {
        VectorUnit.Run(new Product(spectrum, interleaved, kernel, work + SpectrumSize, Length));
        Transform(work + SpectrumSize, work);
        VectorUnit.Run(new Closing(work, sink));
    }

    private readonly struct Opening(Source from, double* target, nint length) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            Source source = from;
            var pairs = (ComplexVector<V>*)target;
            for (nint j = 0, end = length; j < end; j += V.Width)
            {
                ComplexVector<V> z;
                if (source.IsSplit)
                    source.Read<V, SplitLayout>(j, out z);
                else
                    source.Read<V, OtherLayout>(j, out z);
                V.Zip(ref z.Re, ref z.Im);
                *pairs++ = z;
            }
        }
    }

    private readonly struct Relayout(double* source, double* target, nint length, bool interleaves) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            for (nint i = 0; i * V.Width < length; i++)
            {
                var z = ((ComplexVector<V>*)source)[i];
                if (interleaves)
                    V.Zip(ref z.Re, ref z.Im);
                else
                    V.Unzip(ref z.Re, ref z.Im);
                ((ComplexVector<V>*)target)[i] = z;
            }
        }
    }

    private readonly struct Product(double* spectrum, bool interleaved, double* kernel, double* target, nint length) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V>* values = (ComplexVector<V>*)spectrum, factors = (ComplexVector<V>*)kernel, pairs = (ComplexVector<V>*)target;
            bool splits = interleaved;
            for (nint i = 0, end = (length + V.Width - 1) / V.Width; i < end; i++)
            {
                var z = values[i];
                if (splits)
                    V.Unzip(ref z.Re, ref z.Im);
                if (factors != null)
                    z *= factors[i];
                V.Zip(ref z.Im, ref z.Re);
                pairs[i] = z.Swapped;
            }
        }
    }

    private readonly struct Closing(double* swapped, Sink to) : IVectorKernel
    {
        [MethodImpl(Root)]
        public void Run<V>()
            where V : unmanaged, IVector<V>
        {
            Sink sink = to;
            var pairs = (ComplexVector<V>*)swapped;
            for (nint k = 0; k < sink.Count; k += V.Width)
            {
                var z = *pairs++;
                V.Unzip(ref z.Re, ref z.Im);
                if (sink.IsSplit)
                    sink.Write<V, SplitLayout>(k, z.Im, z.Re);
                else
                    sink.Write<V, OtherLayout>(k, z.Im, z.Re);
            }
        }
    }
}
