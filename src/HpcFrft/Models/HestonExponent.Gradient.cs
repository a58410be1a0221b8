using HpcFrft.Simd;

namespace HpcFrft.Models;

// The exponent is v0 B + kappa theta A, and A and B depend on the parameters only through b and w = xi^2. So two
// derivatives of each give all five. With
//
//     J = (T (1 + exp(-dT)) / 2 - E) / d^2,    F = (T - E) / d = T E / 2 + d J,    I = E F - 2 J,
//     M = (log(1 + z) - z / (1 + z)) / z^2,
//
// which all stay finite as d or z goes to zero, they are
//
//     A     = m (d F + z E (1 / (1 + z) - M)),
//     dA/db = -q J / (1 + z),
//     dA/dw = m^2 ((F exp(-dT) + (b + d) J - E^2) / (1 + z) + E^2 M) / 2,
//     dB/db = -q (E^2 + b I) / (4 (1 + z)^2),
//     dB/dw = q^2 I / (8 (1 + z)^2).
//
// None divides by xi or by d, so xi = 0, kappa = 0 and the branch points of d need no case of their own.
internal readonly unsafe partial struct HestonExponent
{
    /// <summary>Writes the derivatives of the exponent with its drift.</summary>
    [MethodImpl(Root)]
    private void WriteGradient<V>(Riccati<V>* solutions, in FormulaBlock<V> block)
        where V : unmanaged, IVector<V>
    {
        Terms<V>* terms = stackalloc Terms<V>[FormulaBlock<V>.Capacity];
        for (int j = 0; j < block.Count; j++)
        {
            ref Riccati<V> r = ref solutions[j];
            ComplexVector<V> inverse = (r.Z + 1).Reciprocal;
            terms[j].J = Quotients<V>.TrapezoidError(r.D * -horizon, r.Decay) * (horizon * horizon * horizon);
            terms[j].M = Quotients<V>.LogFall(r.Z, r.Log, inverse);
            terms[j].Inverse = inverse;
        }
        for (int j = 0; j < block.Count; j++)
            WriteRows(solutions[j], terms[j], block.RowsOf(j));
    }

    [MethodImpl(Root)]
    private void WriteRows<V>(in Riccati<V> r, in Terms<V> terms, in GradientRows rows)
        where V : unmanaged, IVector<V>
    {
        double kappaTheta = model.Kappa * model.Theta;
        ComplexVector<V> b = B(r.S);
        ComplexVector<V> eSquared = r.E * r.E;
        ComplexVector<V> f = ComplexVector<V>.MulAdd(r.D, terms.J, r.E * (horizon / 2));
        ComplexVector<V> i = ComplexVector<V>.MulAdd(r.E, f, terms.J * -2);
        ComplexVector<V> ratio = r.Q * terms.Inverse;
        ComplexVector<V> a = r.M * ComplexVector<V>.MulAdd(r.D, f, r.Z * r.E * (terms.Inverse - terms.M));

        // The exponent's derivative in b, and twice that in w.
        ComplexVector<V> ofB = ComplexVector<V>.MulAdd(b, i, eSquared) * terms.Inverse;
        ComplexVector<V> byB = ratio * ((ofB * (-model.V0 / 4)) - (terms.J * kappaTheta));
        ComplexVector<V> ofA = ComplexVector<V>.MulAdd(f, r.Decay + 1, ((b + r.D) * terms.J) - eSquared);
        ofA = r.M * r.M * ComplexVector<V>.MulAdd(ofA, terms.Inverse, eSquared * terms.M);
        ComplexVector<V> twiceByW = (ratio * i * ratio * (model.V0 / 4)) + (ofA * kappaTheta);

        // As b = kappa - rho xi s, this is minus the derivative in the product rho xi.
        ComplexVector<V> againstRhoXi = r.S * byB;
        rows.Put(0, r.ZeroAtRoots(ratio * r.E * 0.5));
        rows.Put(1, r.ZeroAtRoots(byB + (a * model.Theta)));
        rows.Put(2, r.ZeroAtRoots(a * model.Kappa));
        rows.Put(3, r.ZeroAtRoots((twiceByW * _xi) - (againstRhoXi * model.Rho)));
        rows.Put(4, r.ZeroAtRoots(againstRhoXi * -model.Xi));
    }

    /// <summary>J, M and 1 / (1 + z).</summary>
    private struct Terms<V>
        where V : unmanaged, IVector<V>
    {
        public ComplexVector<V> J, M, Inverse;
    }
}
