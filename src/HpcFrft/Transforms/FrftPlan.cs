using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;

namespace HpcFrft.Transforms;

/// <summary>The fractional Fourier transform: G[k] = the sum over j of x[j] exp(-2 pi i j (k + shift) delta).</summary>
/// <remarks>
/// The sum is not scaled, so outputs have the inputs' unit. Phases are reduced exactly, so the relative error stays
/// near 4e-16 at every size.
/// </remarks>
public sealed class FrftPlan : TransformPlan
{
    /// <summary>Plans the transform for a real delta.</summary>
    /// <param name="inputLength">The number of inputs, from 1 to 2^24.</param>
    /// <param name="outputLength">The number of outputs, from 1 to 2^24.</param>
    /// <param name="delta">
    /// The frequency step, in cycles per sample. 1 / <paramref name="inputLength"/> gives the DFT.
    /// </param>
    /// <param name="shift">The first output's frequency, in steps.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentOutOfRangeException">A length is out of range, or a number is not finite.</exception>
    public FrftPlan(int inputLength, int outputLength, double delta, double shift = 0, PlanOptions? options = null)
        : this(inputLength, outputLength, new Complex(delta, 0), shift, options)
    {
    }

    /// <summary>Plans the transform for an exact ratio, such as 1/46500, which no double can hold.</summary>
    /// <inheritdoc cref="FrftPlan(int, int, double, double, PlanOptions)"/>
    public FrftPlan(int inputLength, int outputLength, Fraction delta, double shift = 0, PlanOptions? options = null)
        : base(CreateEngine(inputLength, outputLength, delta, 0, shift, options), inputLength, outputLength, options)
    {
    }

    /// <summary>Plans the transform for a complex delta: the chirp-z transform on a spiral.</summary>
    /// <remarks>
    /// Each output is right to 1e-12 of the sum of its terms' magnitudes, or to 1e-300. A spiral on which any input
    /// overflows is refused here. If only the inputs of one call do, that call throws <see cref="OverflowException"/>
    /// and writes nothing, though a batch may have written other rows.
    /// </remarks>
    /// <inheritdoc cref="FrftPlan(int, int, double, double, PlanOptions)"/>
    public FrftPlan(int inputLength, int outputLength, Complex delta, double shift = 0, PlanOptions? options = null)
        : base(
            CreateEngine(inputLength, outputLength, Fraction.Of(Check.Finite(delta.Real, nameof(delta))), Check.Finite(delta.Imaginary, nameof(delta)), shift, options),
            inputLength, outputLength, options)
    {
    }

    private static Engine CreateEngine(int inputLength, int outputLength, Fraction delta, double imaginaryDelta, double shift, PlanOptions? options)
    {
        var shape = new Shape(Check.Between(inputLength, 1, MaxLength), Check.Between(outputLength, 1, MaxLength));
        var phase = Phase.OfFrft(delta, Check.Finite(shift));
        if (imaginaryDelta == 0 || inputLength == 1)
            return EngineChoice.Fastest(phase, shape, options ?? PlanOptions.Default);

        double growth = 2 * Math.PI * (inputLength - 1) * Math.Max(imaginaryDelta * shift, imaginaryDelta * (outputLength - 1 + shift));
        return growth <= SpiralEngine.Range && Math.Abs(imaginaryDelta) < 1e300
            ? new SpiralEngine(phase, imaginaryDelta, shift, shape, options ?? PlanOptions.Default)
            : throw new ArgumentOutOfRangeException(nameof(delta), Check.Text($"delta makes the last input grow by exp({growth:G4}), so the result overflows."));
    }
}
