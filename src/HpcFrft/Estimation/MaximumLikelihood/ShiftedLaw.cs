using System.Numerics;
using HpcFrft.Buffers;
using HpcFrft.Models;

namespace HpcFrft.Estimation.MaximumLikelihood;

/// <summary>The law of one return: a model at horizon 1 with another drift, plus any normal noise.</summary>
/// <param name="model">The model, whose own drift is left out.</param>
/// <param name="origin">The drift, which is where the density has its cusp if it has one.</param>
/// <param name="noise">The standard deviation of the noise.</param>
internal class ShiftedLaw(IModel model, double origin, double noise) : IModel
{
    /// <summary>The frequencies that are set aside at a time, since a model may write over them.</summary>
    private const int Chunk = 64;

    public IModel Model => model;

    public double Origin => origin;

    public double SectorAngle => noise > 0 ? Math.Min(model.SectorAngle, Math.PI / 4) : model.SectorAngle;

    public static ShiftedLaw Of(IModel model, double origin, double noise) =>
        model is IHasEnvelope bounded ? new WithEnvelope(bounded, origin, noise) : new ShiftedLaw(model, origin, noise);

    /// <summary>A model's exponent at one real frequency.</summary>
    public static Complex ExponentAt(IModel model, double frequency)
    {
        var value = new ComplexSpan(stackalloc double[] { frequency }, stackalloc double[] { 0 });
        model.Exponent(value, 1, value);
        return value[0];
    }

    public double Drift(double horizon) => origin;

    public MomentStrip Strip(double horizon) => model.Strip(1);

    public void Exponent(ReadOnlyComplexSpan u, double horizon, ComplexSpan exponent) =>
        Evaluate(u, exponent, envelope: null);

    /// <summary>
    /// Writes, as the real parts, the model's falling bound on the exponent if it has one, or else that.
    /// </summary>
    public void Envelope(ReadOnlyComplexSpan u, ComplexSpan bound) => Evaluate(u, bound, model as IHasEnvelope);

    [MethodImpl(Root)]
    private void Evaluate(ReadOnlyComplexSpan u, ComplexSpan values, IHasEnvelope? envelope)
    {
        Span<double> re = stackalloc double[Chunk];
        Span<double> im = stackalloc double[Chunk];
        double variance = noise * noise;
        for (int first = 0; first < u.Length; first += Chunk)
        {
            int count = Math.Min(Chunk, u.Length - first);
            u.Real.Slice(first, count).CopyTo(re);
            u.Imaginary.Slice(first, count).CopyTo(im);
            var frequencies = new ComplexSpan(re[..count], im[..count]);
            ComplexSpan part = values.Slice(first, count);
            if (envelope is null)
                model.Exponent(frequencies, 1, part);
            else
                envelope.Envelope(frequencies, 1, part);
            for (int j = 0; j < count && variance > 0; j++)
            {
                part.Real[j] -= variance * (re[j] - im[j]) * (re[j] + im[j]) / 2;
                part.Imaginary[j] -= variance * re[j] * im[j];
            }
        }
    }

    private sealed class WithEnvelope(IHasEnvelope model, double origin, double noise)
        : ShiftedLaw(model, origin, noise), IHasEnvelope
    {
        public void Envelope(ReadOnlyComplexSpan u, double horizon, ComplexSpan bound) => Envelope(u, bound);
    }
}
