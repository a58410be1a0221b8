using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>The characteristic function of any model.</summary>
public static class Characteristic
{
    /// <summary>Writes E exp(iuX), drift included, at each <paramref name="u"/>. It allocates nothing.</summary>
    /// <param name="model">The model.</param>
    /// <param name="u">The complex frequencies, in radians per unit of X.</param>
    /// <param name="values">Takes one value for each frequency.</param>
    /// <param name="horizon">The time, in the unit of the model's parameters.</param>
    /// <exception cref="ArgumentException">
    /// The spans differ in length or overlap, or the horizon is not positive and finite.
    /// </exception>
    [MethodImpl(Root)]
    public static void CharacteristicFunction<TModel>(
        this TModel model, ReadOnlyComplexSpan u, ComplexSpan values, double horizon = 1)
        where TModel : IModel
    {
        Check.Positive(horizon);
        Check.Length(values.Length, u.Length, nameof(values));
        Check.Apart(values.Real, u, nameof(values));
        Check.Apart(values.Imaginary, u, nameof(values));
        model.Exponent(u, horizon, values);
        VectorUnit.Run(new Exponentiating(u, model.Drift(horizon), values));
    }

    private readonly ref struct Exponentiating(ReadOnlyComplexSpan u, double drift, ComplexSpan values) : IVectorKernel
    {
        private readonly ReadOnlyComplexSpan _u = u;
        private readonly ComplexSpan _values = values;

        [MethodImpl(Root)]
        public unsafe void Run<V>()
            where V : unmanaged, IVector<V>
        {
            fixed (double* uRe = _u.Real, uIm = _u.Imaginary, re = _values.Real, im = _values.Imaginary)
            {
                for (nint i = 0, left = _values.Length; left > 0; i += V.Width, left -= V.Width)
                {
                    var value = VectorMath<V>.Exp(new ComplexVector<V>(
                        V.NegMulAdd(Lanes.Load<V>(uIm + i, left), drift, Lanes.Load<V>(re + i, left)),
                        V.MulAdd(Lanes.Load<V>(uRe + i, left), drift, Lanes.Load<V>(im + i, left))));
                    Lanes.Store(re + i, left, value.Re);
                    Lanes.Store(im + i, left, value.Im);
                }
            }
        }
    }
}
