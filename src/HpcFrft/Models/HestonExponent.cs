using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Heston's exponent at one horizon T, in a form that never crosses the logarithm's branch cut.</summary>
/// <remarks>
/// In the terms of <see cref="Riccati{V}"/> it is v0 B + kappa theta A, with B = q E / (2 (1 + z)) and
/// A = m T - 2 log(1 + z) / xi^2. Less a drift, it is
/// (v0 + kappa theta T) (kappa - d) / xi^2 - v0 m exp(-dT) / (1 + z) and the same logarithm.
/// </remarks>
internal readonly partial struct HestonExponent(Heston model, double horizon) : IFormula
{
    /// <summary>So small a floor changes no digit, and log(1 + z) / xi^2 then takes its limit by itself.</summary>
    private const double LeastXi = 1e-30;

    /// <summary>This keeps d from zero, where E is 0 / 0, and changes no digit.</summary>
    private const double LeastRoot = 1e-100;

    private readonly double _xi = Math.Max(model.Xi, LeastXi);
    private readonly double _drift = model.Drift(horizon);

    [MethodImpl(Inline)]
    public ComplexVector<V> At<V>(in ComplexVector<V> u)
        where V : unmanaged, IVector<V>
    {
        Solve(u, out var r);
        return Value(r, out _);
    }

    /// <summary>The derivative in T, drift included: kappa theta B + v0 q exp(-dT) / (2 (1 + z)^2).</summary>
    [MethodImpl(Inline)]
    public ComplexVector<V> RateAt<V>(in ComplexVector<V> u)
        where V : unmanaged, IVector<V>
    {
        Solve(u, out var r);
        ComplexVector<V> denominator = Z(r) + 1;
        ComplexVector<V> fading = VectorMath<V>.Exp(r.D * -horizon) / denominator;
        ComplexVector<V> sum = (r.E * (model.Kappa * model.Theta / 2)) + (fading * (model.V0 / 2));
        return r.ZeroAtRoots(r.Q * sum / denominator);
    }

    /// <summary>The exponent less the drift, and log(1 + z).</summary>
    [MethodImpl(Inline)]
    private ComplexVector<V> Value<V>(in Riccati<V> r, out ComplexVector<V> log)
        where V : unmanaged, IVector<V>
    {
        ComplexVector<V> z = Z(r);
        ComplexVector<V> sum;
        if (_drift == 0)
            sum = (r.Q * r.E / (z + 1) * (model.V0 / 2)) + (r.M * (model.Kappa * model.Theta * horizon));
        else
            LessDrift(r, out sum);
        log = VectorMath<V>.LogP1(z);
        sum -= log * (2 * model.Kappa * model.Theta / (_xi * _xi));

        // At s = 0 and 1 the exponent with its drift is zero, but the formula may be 0 / 0.
        V size = r.Q.Size;
        return new(V.IfLess(size, double.Epsilon, r.S.Re * -_drift, sum.Re), V.IfLess(size, double.Epsilon, 0, sum.Im));
    }

    [MethodImpl(Root)]
    private void LessDrift<V>(in Riccati<V> r, out ComplexVector<V> sum)
        where V : unmanaged, IVector<V>
    {
        double weight = -(model.V0 + (model.Kappa * model.Theta * horizon)) / (_xi * _xi);
        ComplexVector<V> fading = r.M / (Z(r) + 1) * VectorMath<V>.Exp(r.D * -horizon);
        sum = (Excess(r.S) / (r.D + model.Kappa) * weight) - (fading * model.V0);
    }

    [MethodImpl(Root)]
    private void Solve<V>(in ComplexVector<V> u, out Riccati<V> r)
        where V : unmanaged, IVector<V>
    {
        double xiSquared = _xi * _xi;
        ComplexVector<V> s = u.TimesI;
        ComplexVector<V> q = s * new ComplexVector<V>(s.Re - 1, s.Im);
        ComplexVector<V> b = B(s);
        ComplexVector<V> d = VectorMath<V>.Sqrt(Excess(s) + (model.Kappa * model.Kappa)) + LeastRoot;

        // m is also q / (b + d). Of b + d and b - d, the larger has not cancelled.
        ComplexVector<V> plus = b + d;
        ComplexVector<V> minus = b - d;
        ComplexVector<V> byPlus = q / plus;
        r.S = s;
        r.Q = q;
        r.D = d;
        r.M.Re = V.IfLess(plus.Size, minus.Size, minus.Re / xiSquared, byPlus.Re);
        r.M.Im = V.IfLess(plus.Size, minus.Size, minus.Im / xiSquared, byPlus.Im);
        r.E = VectorMath<V>.ExpM1(d * -horizon) / (d * -1);
    }

    /// <summary>b = kappa - rho xi s.</summary>
    [MethodImpl(Inline)]
    private ComplexVector<V> B<V>(in ComplexVector<V> s)
        where V : unmanaged, IVector<V> =>
        new(V.NegMulAdd(s.Re, model.Rho * _xi, model.Kappa), s.Im * -(model.Rho * _xi));

    /// <summary>z = xi^2 m E / 2.</summary>
    [MethodImpl(Inline)]
    private ComplexVector<V> Z<V>(in Riccati<V> r)
        where V : unmanaged, IVector<V> => r.M * r.E * (_xi * _xi / 2);

    /// <summary>d^2 - kappa^2, expanded in s, since the leading terms cancel as |rho| nears 1.</summary>
    [MethodImpl(Inline)]
    private ComplexVector<V> Excess<V>(in ComplexVector<V> s)
        where V : unmanaged, IVector<V>
    {
        double leading = -_xi * _xi * (1 - model.Rho) * (1 + model.Rho);
        double linear = _xi * (_xi - (2 * model.Kappa * model.Rho));
        return s * new ComplexVector<V>(V.MulAdd(s.Re, leading, linear), s.Im * leading);
    }

    /// <summary>The parts of the solution of B' = q / 2 - b B + xi^2 B^2 / 2 and A' = B, from A = B = 0.</summary>
    private struct Riccati<V>
        where V : unmanaged, IVector<V>
    {
        /// <summary>s = iu.</summary>
        public ComplexVector<V> S;

        /// <summary>q = s^2 - s.</summary>
        public ComplexVector<V> Q;

        /// <summary>d = sqrt(b^2 - xi^2 q).</summary>
        public ComplexVector<V> D;

        /// <summary>m = (b - d) / xi^2, which B tends to.</summary>
        public ComplexVector<V> M;

        /// <summary>E = (1 - exp(-dT)) / d.</summary>
        public ComplexVector<V> E;

        /// <summary>Zero at s = 0 and 1, where every derivative vanishes but its formula may be 0 / 0.</summary>
        [MethodImpl(Inline)]
        public readonly ComplexVector<V> ZeroAtRoots(in ComplexVector<V> value) =>
            new(V.IfLess(Q.Size, double.Epsilon, 0, value.Re), V.IfLess(Q.Size, double.Epsilon, 0, value.Im));
    }
}
