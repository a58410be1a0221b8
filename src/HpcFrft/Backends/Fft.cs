using System.Numerics;

namespace HpcFrft.Backends;

/// <summary>One planned FFT of an <see cref="FftBackend"/>. The plan that asked for it disposes of it.</summary>
public abstract class Fft : IDisposable
{
    /// <summary>Sets output[k] to the sum over j of input[j] exp(-2 pi i jk / length), unscaled.</summary>
    /// <remarks>
    /// The spans are distinct, pinned and 64-byte aligned, and the input may be destroyed.
    /// Several threads may call at once. For plans to allocate nothing, this must allocate nothing.
    /// </remarks>
    public abstract void Forward(Span<Complex> input, Span<Complex> output);

    /// <summary>Releases what the FFT holds. A call to <see cref="Forward"/> may still be running.</summary>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Override this to release a native plan.</summary>
    protected virtual void Dispose(bool disposing)
    {
    }
}
