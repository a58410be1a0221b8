using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>Heston's exponent at one horizon T, in a form that never crosses the logarithm's branch cut.</summary>
/// <remarks>
/// In the terms of <see cref="Riccati{V}"/> it is v0 B + kappa theta A, with B = q E / (2 (1 + z)) and
/// A = m T - 2 log(1 + z) / xi^2. Less a drift, it is
/// (v0 + kappa theta T) (kappa - d) / xi^2 - v0 m exp(-dT) / (1 + z) and the same logarithm.
/// </remarks>
internal readonly unsafe partial struct HestonExponent(Heston model, double horizon) : IStagedFormula
{
    /// <summary>So small a floor changes no digit, and log(1 + z) / xi^2 then takes its limit by itself.</summary>
    private const double LeastXi = 1e-30;

    /// <summary>This keeps d from zero, where E is 0 / 0, and changes no digit.</summary>
    private const double LeastRoot = 1e-100;

    /// <summary>The two terms of A cancel to this share or less where dT and 2z are below it.</summary>
    private const double SmallArgument = 1.0 / 16;

    private readonly double _xi = Math.Max(model.Xi, LeastXi);
    private readonly double _drift = model.Drift(horizon);

    [MethodImpl(Root)]
    public void Evaluate<V>(in FormulaBlock<V> block)
        where V : unmanaged, IVector<V>
    {
        Riccati<V>* solutions = stackalloc Riccati<V>[FormulaBlock<V>.Capacity];
        Solve(block, solutions);
        TakeLogarithms(solutions, block.Count);
        WriteValues(solutions, block);
        if (block.HasGradient)
            WriteGradient(solutions, block);
    }

    /// <summary>The derivative in T, drift included: kappa theta B + v0 q exp(-dT) / (2 (1 + z)^2).</summary>
    [MethodImpl(Root)]
    public void EvaluateRate<V>(in FormulaBlock<V> block)
        where V : unmanaged, IVector<V>
    {
        Riccati<V>* solutions = stackalloc Riccati<V>[FormulaBlock<V>.Capacity];
        Solve(block, solutions);
        for (int j = 0; j < block.Count; j++)
        {
            ref Riccati<V> r = ref solutions[j];
            ComplexVector<V> fading = VectorMath<V>.Exp(r.D * -horizon) / (r.Z + 1);
            ComplexVector<V> sum = (r.E * (model.Kappa * model.Theta / 2)) + (fading * (model.V0 / 2));
            block.Values[j] = r.ZeroAtRoots(r.Q * sum / (r.Z + 1));
        }
    }

    /// <summary>Finds all but the logarithm.</summary>
    [MethodImpl(Inline)]
    private void Solve<V>(in FormulaBlock<V> block, Riccati<V>* solutions)
        where V : unmanaged, IVector<V>
    {
        TakeRoots(block, solutions);
        TakeExponentials(solutions, block.Count);
        TakeQuotients(solutions, block.Count);
    }

    /// <summary>Finds s, q and d.</summary>
    [MethodImpl(Root)]
    private void TakeRoots<V>(in FormulaBlock<V> block, Riccati<V>* solutions)
        where V : unmanaged, IVector<V>
    {
        for (int j = 0; j < block.Count; j++)
        {
            ComplexVector<V> s = block.Frequencies[j].TimesI;
            solutions[j].S = s;
            solutions[j].Q = s * new ComplexVector<V>(s.Re - 1, s.Im);
            solutions[j].D = VectorMath<V>.Sqrt(Excess(s) + (model.Kappa * model.Kappa)) + LeastRoot;
        }
    }

    [MethodImpl(Root)]
    private void TakeExponentials<V>(Riccati<V>* solutions, int count)
        where V : unmanaged, IVector<V>
    {
        for (int j = 0; j < count; j++)
            solutions[j].Decay = VectorMath<V>.ExpM1(solutions[j].D * -horizon);
    }

    /// <summary>Finds m, E and z.</summary>
    [MethodImpl(Root)]
    private void TakeQuotients<V>(Riccati<V>* solutions, int count)
        where V : unmanaged, IVector<V>
    {
        double xiSquared = _xi * _xi;
        for (int j = 0; j < count; j++)
        {
            // m is also q / (b + d). Of b + d and b - d, the larger has not cancelled.
            ref Riccati<V> r = ref solutions[j];
            ComplexVector<V> b = B(r.S);
            ComplexVector<V> plus = b + r.D;
            ComplexVector<V> minus = b - r.D;
            ComplexVector<V> m = r.Q / plus;
            if (V.AnyLess(plus.Size, minus.Size))
            {
                m.Re = V.IfLess(plus.Size, minus.Size, minus.Re / xiSquared, m.Re);
                m.Im = V.IfLess(plus.Size, minus.Size, minus.Im / xiSquared, m.Im);
            }
            ComplexVector<V> e = r.Decay / (r.D * -1);
            r.M = m;
            r.E = e;
            r.Z = m * e * (xiSquared / 2);
        }
    }

    [MethodImpl(Root)]
    private static void TakeLogarithms<V>(Riccati<V>* solutions, int count)
        where V : unmanaged, IVector<V>
    {
        for (int j = 0; j < count; j++)
            solutions[j].Log = VectorMath<V>.LogP1(solutions[j].Z);
    }

    [MethodImpl(Root)]
    private void WriteValues<V>(Riccati<V>* solutions, in FormulaBlock<V> block)
        where V : unmanaged, IVector<V>
    {
        double logWeight = 2 * model.Kappa * model.Theta / (_xi * _xi);
        bool isMostlyA = model.V0 < SmallArgument * model.Theta && model.Kappa * horizon < SmallArgument && _drift == 0;
        for (int j = 0; j < block.Count; j++)
        {
            ref Riccati<V> r = ref solutions[j];
            ComplexVector<V> sum = _drift == 0
                ? (r.Q * r.E / (r.Z + 1) * (model.V0 / 2)) + (r.M * (model.Kappa * model.Theta * horizon))
                : LessDrift(r);
            sum -= r.Log * logWeight;
            if (isMostlyA)
                sum = WithoutCancellation(r, sum);

            // At s = 0 and 1 the exponent with its drift is zero, but the formula may be 0 / 0.
            block.Values[j].Re = V.IfLess(r.Q.Size, double.Epsilon, r.S.Re * -_drift, sum.Re);
            block.Values[j].Im = V.IfLess(r.Q.Size, double.Epsilon, 0, sum.Im);
        }
    }

    /// <summary>
    /// Takes A = m ((T - E) + E (z - log(1 + z)) / z) by series, in the lanes where its terms cancel.
    /// </summary>
    /// <remarks>That shows only where little variance has built up from a v0 near zero.</remarks>
    [MethodImpl(Root)]
    private ComplexVector<V> WithoutCancellation<V>(in Riccati<V> r, ComplexVector<V> exponent)
        where V : unmanaged, IVector<V>
    {
        ComplexVector<V> y = r.D * -horizon;
        ComplexVector<V> slope = (r.Z + 1).Reciprocal;
        ComplexVector<V> fromExp = y * Quotients<V>.ExpRemainder(y, r.Decay) * -horizon;
        ComplexVector<V> fromLog = r.Z * r.E * (slope - Quotients<V>.LogFall(r.Z, r.Log, slope));
        ComplexVector<V> bySeries = r.M * (fromExp + fromLog) * (model.Kappa * model.Theta);
        bySeries += r.Q * r.E * slope * (model.V0 / 2);

        V size = V.Max(y.Size, r.Z.Size * 2);
        V re = V.IfLess(size, SmallArgument, bySeries.Re, exponent.Re);
        return new(re, V.IfLess(size, SmallArgument, bySeries.Im, exponent.Im));
    }

    /// <summary>The exponent less the drift, without the logarithm.</summary>
    [MethodImpl(Root)]
    private ComplexVector<V> LessDrift<V>(in Riccati<V> r)
        where V : unmanaged, IVector<V>
    {
        double weight = -(model.V0 + (model.Kappa * model.Theta * horizon)) / (_xi * _xi);
        ComplexVector<V> fading = r.M / (r.Z + 1) * VectorMath<V>.Exp(r.D * -horizon);
        return (Excess(r.S) / (r.D + model.Kappa) * weight) - (fading * model.V0);
    }

    /// <summary>b = kappa - rho xi s.</summary>
    [MethodImpl(Inline)]
    private ComplexVector<V> B<V>(in ComplexVector<V> s)
        where V : unmanaged, IVector<V> =>
        new(V.NegMulAdd(s.Re, model.Rho * _xi, model.Kappa), s.Im * -(model.Rho * _xi));

    /// <summary>d^2 - kappa^2, expanded in s, since the leading terms cancel as |rho| nears 1.</summary>
    [MethodImpl(Inline)]
    private ComplexVector<V> Excess<V>(in ComplexVector<V> s)
        where V : unmanaged, IVector<V>
    {
        double leading = -_xi * _xi * (1 - model.Rho) * (1 + model.Rho);
        double linear = _xi * (_xi - (2 * model.Kappa * model.Rho));
        return s * new ComplexVector<V>(V.MulAdd(s.Re, leading, linear), s.Im * leading);
    }

    /// <summary>The derivative in the horizon, as a formula of its own.</summary>
    public readonly struct Rate(HestonExponent exponent) : IStagedFormula
    {
        [MethodImpl(Inline)]
        public void Evaluate<V>(in FormulaBlock<V> block)
            where V : unmanaged, IVector<V> => exponent.EvaluateRate(block);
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

        /// <summary>exp(-dT) - 1.</summary>
        public ComplexVector<V> Decay;

        /// <summary>m = (b - d) / xi^2, which B tends to.</summary>
        public ComplexVector<V> M;

        /// <summary>E = (1 - exp(-dT)) / d.</summary>
        public ComplexVector<V> E;

        /// <summary>z = xi^2 m E / 2.</summary>
        public ComplexVector<V> Z;

        /// <summary>log(1 + z).</summary>
        public ComplexVector<V> Log;

        /// <summary>Zero at s = 0 and 1, where every derivative vanishes but its formula may be 0 / 0.</summary>
        [MethodImpl(Inline)]
        public readonly ComplexVector<V> ZeroAtRoots(in ComplexVector<V> value) =>
            new(V.IfLess(Q.Size, double.Epsilon, 0, value.Re), V.IfLess(Q.Size, double.Epsilon, 0, value.Im));
    }
}
