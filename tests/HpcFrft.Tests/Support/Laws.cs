using HpcFrft.Models;

namespace HpcFrft.Tests.Support;

/// <summary>The paper's fitted laws.</summary>
internal static class Laws
{
    public static readonly VarianceGamma Vg = new(0.08476896, -0.0577418, 1.02948292, 0.88450029, 0.93779517);
    public static readonly VarianceGamma VgStar = new(0.11998901, -0.0343164, 0.10294829, 2.54736083, 0.98780338);
    public static readonly GeneralizedTemperedStable Gts = new(-0.693477, 0.682290, 0.242579, 0.458582, 0.414443, 0.822222, 0.727607);
    public static readonly GeneralizedTemperedStable GtsStar = new(-0.208043, 0.682290, 0.242579, 0.594234, 4.068436, 84.667097, 70.31591);

    public static Complex PsiAt(this IModel model, Complex u, double horizon = 1)
    {
        ComplexBuffer value = Data.Buffer(1, _ => u);
        model.Exponent(value, horizon, value);
        return value[0] + (Complex.ImaginaryOne * u * model.Drift(horizon));
    }
}
