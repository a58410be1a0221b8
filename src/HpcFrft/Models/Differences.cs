using System.Diagnostics.CodeAnalysis;
using HpcFrft.Buffers;

namespace HpcFrft.Models;

/// <summary>
/// Derivatives in a model's parameters by differences of the fourth order, which are one-sided at a bound.
/// </summary>
/// <remarks>A derivative is NaN where the model exists on neither side.</remarks>
internal static class Differences
{
    /// <summary>A step over its parameter's scale. Rounding then costs 1e-12, and truncation less.</summary>
    private const double RelativeStep = 1.0 / 8192;

    /// <summary>The scale of a parameter near zero, as a share of its typical value.</summary>
    private const double LeastScale = 0.1;

    /// <summary>
    /// The steps that are kept clear of values with no model, since the exponent may be singular there.
    /// </summary>
    private const double Clearance = 512;

    /// <summary>How often a step is halved to keep that clearance, before rounding would take most digits.</summary>
    private const int MostHalvings = 24;

    /// <summary>The frequencies that are evaluated at a time, on the stack.</summary>
    private const int Block = 128;

    private static readonly Term[] Central = [new(2.0 / 3, 1, -1), new(-1.0 / 12, 2, -2)];
    private static readonly Term[] OneSided = [new(4, 1, 0), new(-3, 2, 0), new(4.0 / 3, 3, 0), new(-0.25, 4, 0)];

    /// <summary>Writes the derivative of the exponent at u[k] in parameter p as element p * u.Length + k.</summary>
    public static void OfExponent<TModel>(TModel model, ReadOnlyComplexSpan u, double horizon, ComplexSpan gradient)
        where TModel : IParametricModel<TModel>
    {
        Span<double> values = stackalloc double[Parametric.Parameters<TModel>().Length];
        Check.Length(gradient.Length, values.Length * u.Length, nameof(gradient));
        model.CopyParameters(values);
        gradient.Real.Clear();
        gradient.Imaginary.Clear();
        for (int p = 0; p < values.Length; p++)
        {
            var axis = new Axis<TModel>(values, p);
            ComplexSpan row = gradient.Slice(p * u.Length, u.Length);
            (Term[] terms, double step) = axis.ChooseStencil();
            foreach (Term term in terms)
            {
                if (axis.TryMove(term.To * step, out var to) && axis.TryMove(term.From * step, out var from))
                {
                    AddDifference(to, from, term.Weight / step, u, horizon, row);
                }
                else
                {
                    row.Real.Fill(double.NaN);
                    row.Imaginary.Fill(double.NaN);
                }
            }
        }
    }

    /// <summary>Writes the derivative of the drift in each parameter.</summary>
    public static void OfDrift<TModel>(TModel model, double horizon, Span<double> gradient)
        where TModel : IParametricModel<TModel>
    {
        Span<double> values = stackalloc double[Parametric.Parameters<TModel>().Length];
        Check.Length(gradient.Length, values.Length, nameof(gradient));
        model.CopyParameters(values);
        gradient.Clear();
        for (int p = 0; p < values.Length; p++)
        {
            var axis = new Axis<TModel>(values, p);
            (Term[] terms, double step) = axis.ChooseStencil();
            foreach (Term term in terms)
            {
                if (axis.TryMove(term.To * step, out var to) && axis.TryMove(term.From * step, out var from))
                    gradient[p] += term.Weight / step * (to.Drift(horizon) - from.Drift(horizon));
                else
                    gradient[p] = double.NaN;
            }
        }
    }

    /// <summary>The part of the model's strip that it shares with every model that the differences evaluate.</summary>
    public static MomentStrip CommonStrip<TModel>(TModel model, double horizon)
        where TModel : IParametricModel<TModel>
    {
        Span<double> values = stackalloc double[Parametric.Parameters<TModel>().Length];
        model.CopyParameters(values);
        MomentStrip common = model.Strip(horizon);
        for (int p = 0; p < values.Length; p++)
        {
            var axis = new Axis<TModel>(values, p);
            (Term[] terms, double step) = axis.ChooseStencil();
            Term widest = terms[^1];
            if (axis.TryMove(widest.To * step, out var to) && axis.TryMove(widest.From * step, out var from))
                common = Intersection(common, Intersection(to.Strip(horizon), from.Strip(horizon)));
        }
        return common;
    }

    private static MomentStrip Intersection(MomentStrip a, MomentStrip b) =>
        new(Math.Max(a.Lower, b.Lower), Math.Min(a.Upper, b.Upper));

    [MethodImpl(Root)]
    private static void AddDifference<TModel>(
        TModel to, TModel from, double weight, ReadOnlyComplexSpan u, double horizon, ComplexSpan sum)
        where TModel : IModel
    {
        var after = new ComplexSpan(stackalloc double[Block], stackalloc double[Block]);
        var before = new ComplexSpan(stackalloc double[Block], stackalloc double[Block]);
        for (int start = 0; start < u.Length; start += Block)
        {
            int count = Math.Min(Block, u.Length - start);
            to.Exponent(u.Slice(start, count), horizon, after.Slice(0, count));
            from.Exponent(u.Slice(start, count), horizon, before.Slice(0, count));
            for (int k = 0; k < count; k++)
            {
                sum.Real[start + k] += weight * (after.Real[k] - before.Real[k]);
                sum.Imaginary[start + k] += weight * (after.Imaginary[k] - before.Imaginary[k]);
            }
        }
    }

    /// <summary>Weight (f(To steps) - f(From steps)) / step.</summary>
    private readonly record struct Term(double Weight, int To, int From);

    /// <summary>The models that differ from a given one in a single parameter.</summary>
    private readonly ref struct Axis<TModel>(Span<double> values, int index)
        where TModel : IParametricModel<TModel>
    {
        private readonly Span<double> _values = values;
        private readonly double _value = values[index];
        private readonly ModelParameter _parameter = Parametric.Parameters<TModel>()[index];

        public bool TryMove(double offset, [MaybeNullWhen(false)] out TModel model)
        {
            _values[index] = _value + offset;
            bool exists = Parametric.TryCreate(_values, out model);
            _values[index] = _value;
            return exists;
        }

        /// <summary>The terms and the step, which is negative where the terms look downward.</summary>
        public (Term[] Terms, double Step) ChooseStencil()
        {
            // A power of two is added to the value without rounding.
            double first = Math.ScaleB(RelativeStep, Math.ILogB(Scale()));
            for (int halvings = 0; halvings <= MostHalvings; halvings++)
            {
                double step = Math.ScaleB(first, -halvings);
                if (!IsClear(Clearance * step) || !IsClear(-Clearance * step))
                    continue;
                if (!_parameter.Allows(_value - (2 * step)))
                    return (OneSided, step);
                return _parameter.Allows(_value + (2 * step)) ? (Central, step) : (OneSided, -step);
            }
            return (OneSided, TryMove(4 * first, out _) ? first : -first);
        }

        /// <summary>The change of the parameter over which the exponent is taken to change markedly.</summary>
        private double Scale()
        {
            double typical = _parameter.Typical == 0 ? 1 : Math.Abs(_parameter.Typical);
            double scale = Math.Max(Math.Abs(_value), LeastScale * typical);
            scale = Math.Min(scale, _parameter.Upper - _parameter.Lower);
            if (!_parameter.IncludesLower)
                scale = Math.Min(scale, _value - _parameter.Lower);
            if (!_parameter.IncludesUpper)
                scale = Math.Min(scale, _parameter.Upper - _value);
            return scale;
        }

        /// <summary>
        /// Whether no joint condition fails at this offset. The parameter's own range does not count.
        /// </summary>
        private bool IsClear(double offset) => !_parameter.Allows(_value + offset) || TryMove(offset, out _);
    }
}
