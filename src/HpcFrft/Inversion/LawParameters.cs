using HpcFrft.Buffers;
using HpcFrft.Models;

namespace HpcFrft.Inversion;

/// <summary>What one call needs of a model's parameters, for the gradient of docs/inversion.md (23).</summary>
internal unsafe struct LawParameters
{
    /// <summary>Each parameter takes some kilobytes of the stack.</summary>
    public const int Most = 64;

    /// <summary>
    /// The size of a parameter near zero. For one whose natural scale is smaller, it costs a few nodes.
    /// </summary>
    private const double LeastSize = 0.01;

    public int Count;

    /// <summary>Each parameter's size, to which its derivative's error refers.</summary>
    public double* Sizes;

    /// <summary>Each dK(1), which is the derivative of the martingale correction.</summary>
    public double* DerivativesAtOne;

    /// <summary>
    /// Takes the model, frequencies that become the exponents, the horizon, and room for the derivatives.
    /// </summary>
    public delegate*<ref byte, ComplexSpan, double, ComplexSpan, void> Differentiate;

    /// <summary>The number of a model's parameters, which must be few enough.</summary>
    public static int CountOf<TModel>()
        where TModel : IParametricModel<TModel> => Checked(Parametric.Parameters<TModel>().Length);

    /// <summary>The same from the model itself if it can tell, since the first use of its list allocates.</summary>
    [MethodImpl(Root)]
    public static int CountOf<TModel>(TModel model)
        where TModel : IParametricModel<TModel> =>
        model is IDifferentiableModel ? Checked(((IDifferentiableModel)model).ParameterCount) : CountOf<TModel>();

    /// <summary>Reads a model, into <see cref="SizeFor"/> doubles.</summary>
    [MethodImpl(Root)]
    public static LawParameters Of<TModel>(TModel model, double horizon, double* memory)
        where TModel : IParametricModel<TModel>
    {
        int count = CountOf(model);
        double* sizes = memory;
        model.CopyParameters(new Span<double>(sizes, count));
        for (int p = 0; p < count; p++)
            sizes[p] = Math.Max(Math.Abs(sizes[p]), LeastSize);

        // The frequency -i is s = 1.
        var one = new ComplexSpan(stackalloc double[] { 0 }, stackalloc double[] { -1 });
        var atOne = new ComplexSpan(new(memory + count, count), new(memory + (2 * count), count));
        ModelGradient.Exponent(model, one, horizon, one, atOne);
        return new LawParameters
        {
            Count = count,
            Sizes = sizes,
            DerivativesAtOne = memory + count,
            Differentiate = &Evaluate<TModel>,
        };
    }

    public static int SizeFor(int count) => 3 * count;

    private static void Evaluate<TModel>(ref byte model, ComplexSpan u, double horizon, ComplexSpan derivatives)
        where TModel : IParametricModel<TModel> =>
        ModelGradient.Exponent(Unsafe.As<byte, TModel>(ref model), u, horizon, u, derivatives);

    private static int Checked(int count) => count <= Most ? count : throw TooMany(count);

    private static ArgumentException TooMany(int count, string name = "model") =>
        new($"{name} may have at most {Most} parameters for a gradient, but has {count}.", name);
}
