using HpcFrft.Backends;
using HpcFrft.Buffers;

namespace HpcFrft.Transforms;

/// <summary>The fractional Fourier transform: G[k] = the sum over j of x[j] exp(-2 pi i j (k + shift) delta).</summary>
/// <remarks>Phases are reduced exactly, so the error stays near 4e-16 at every size.</remarks>
public sealed class FrftPlan : TransformPlan
{
    /// <summary>Plans the transform for a real delta.</summary>
    /// <param name="inputLength">The number of inputs, from 1 to 2^24.</param>
    /// <param name="outputLength">The number of outputs, from 1 to 2^24.</param>
    /// <param name="delta">The frequency step, in cycles per sample. 1 / <paramref name="inputLength"/> gives the DFT.</param>
    /// <param name="shift">The first output's frequency, in steps.</param>
    /// <param name="options">The backend and the threads.</param>
    /// <exception cref="ArgumentOutOfRangeException">A length is out of range, or a number is not finite.</exception>
    public FrftPlan(int inputLength, int outputLength, double delta, double shift = 0, PlanOptions? options = null)
        : this(inputLength, outputLength, Fraction.Of(Check.Finite(delta)), shift, options)
    {
    }

    /// <summary>Plans the transform for an exact ratio, such as 1/46500, which no double can hold.</summary>
    /// <inheritdoc cref="FrftPlan(int, int, double, double, PlanOptions)"/>
    public FrftPlan(int inputLength, int outputLength, Fraction delta, double shift = 0, PlanOptions? options = null)
        : base(CreateEngine(inputLength, outputLength, delta, shift, options ?? PlanOptions.Default), inputLength, outputLength, options)
    {
    }

    private static ChirpEngine CreateEngine(int inputLength, int outputLength, Fraction delta, double shift, PlanOptions options)
    {
        var shape = new Shape(Check.Between(inputLength, 1, MaxLength), Check.Between(outputLength, 1, MaxLength));
        return new ChirpEngine(Phase.OfFrft(delta, Check.Finite(shift)), shape, options);
    }
}
