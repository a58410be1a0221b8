using System.Numerics;
using FftSharp;
using HpcFrft.Backends;

namespace HpcFrft.FftSharp;

/// <summary>Runs plans on FftSharp's FFT. It is scalar and slow, and shows how little a backend needs.</summary>
public sealed class FftSharpBackend : FftBackend
{
    /// <inheritdoc/>
    public override string Name => "fftsharp";

    /// <inheritdoc/>
    protected override Fft CreateFft(int length) => new Radix2Fft();

    private sealed class Radix2Fft : Fft
    {
        public override void Forward(Span<Complex> input, Span<Complex> output)
        {
            input.CopyTo(output);
            FFT.Forward(output);
        }
    }
}
