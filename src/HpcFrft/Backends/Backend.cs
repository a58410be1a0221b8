namespace HpcFrft.Backends;

/// <summary>The FFT behind a plan. Choose one with <see cref="PlanOptions.Backend"/>; write your own by deriving from <see cref="FftBackend"/>.</summary>
public abstract class Backend
{
    private protected Backend()
    {
    }

    /// <summary>A short name, for logs.</summary>
    public abstract string Name { get; }

    /// <summary>The fastest convolution length that is at least <paramref name="minimum"/>.</summary>
    internal abstract int ConvolutionLength(int minimum);

    internal abstract Convolver CreateConvolver(int length, int threads);
}
