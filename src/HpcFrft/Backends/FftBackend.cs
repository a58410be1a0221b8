using System.Diagnostics.CodeAnalysis;
using System.Numerics;

namespace HpcFrft.Backends;

/// <summary>
/// A backend made from a plain forward FFT. The library supplies the chirps, the products and the inverse.
/// </summary>
[SuppressMessage("ApiDesign", "RS0022", Justification = "This is the one way in, and Backend has no protected members to expose.")]
public abstract class FftBackend : Backend
{
    /// <summary>
    /// The fastest length, in complex values, that the FFT takes from <paramref name="minimum"/> up. The default is a
    /// power of two.
    /// </summary>
    protected virtual int GoodLength(int minimum) => (int)BitOperations.RoundUpToPowerOf2((uint)minimum);

    /// <summary>
    /// Plans an FFT of a length that <see cref="GoodLength"/> gave. It may be called from several threads at once.
    /// </summary>
    protected abstract Fft CreateFft(int length);

    internal sealed override int ConvolutionLength(int minimum)
    {
        minimum = Math.Max(minimum, 2);
        int length = GoodLength(minimum);
        return length >= minimum ? length : throw new InvalidOperationException($"The {Name} backend offered length {length} where at least {minimum} is needed.");
    }

    internal sealed override Convolver CreateConvolver(int length, int threads) =>
        new FftConvolver(length, CreateFft(length) ?? throw new InvalidOperationException($"The {Name} backend made no FFT of length {length}."));
}
