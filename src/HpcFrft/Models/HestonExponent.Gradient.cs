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
internal readonly partial struct HestonExponent : IGradientFormula
{
    public int ParameterCount => 5;

    /// <remarks>The derivatives are those of the exponent with its drift.</remarks>
    [MethodImpl(Inline)]
    public ComplexVector<V> At<V>(in ComplexVector<V> u, in GradientRows rows)
        where V : unmanaged, IVector<V>
    {
        Solve(u, out var r);
        ComplexVector<V> value = Value(r, out var log);
        Expand(r, log, out var terms);
        Differentiate(r, terms, rows);
        return value;
    }

    [MethodImpl(Root)]
    private void Expand<V>(in Riccati<V> r, in ComplexVector<V> log, out Terms<V> terms)
        where V : unmanaged, IVector<V>
    {
        ComplexVector<V> decay = r.D * r.E * -1;
        ComplexVector<V> j = Quotients<V>.TrapezoidError(r.D * -horizon, decay) * (horizon * horizon * horizon);
        ComplexVector<V> f = ComplexVector<V>.MulAdd(r.D, j, r.E * (horizon / 2));
        ComplexVector<V> z = Z(r);
        ComplexVector<V> inverse = (z + 1).Reciprocal;
        ComplexVector<V> fall = Quotients<V>.LogFall(z, log, inverse);
        terms.J = j;
        terms.I = ComplexVector<V>.MulAdd(r.E, f, j * -2);
        terms.Inverse = inverse;
        terms.A = r.M * ComplexVector<V>.MulAdd(r.D, f, z * r.E * (inverse - fall));

        ComplexVector<V> eSquared = r.E * r.E;
        ComplexVector<V> numerator = ComplexVector<V>.MulAdd(f, decay + 1, ((B(r.S) + r.D) * j) - eSquared);
        terms.TwiceAByW = r.M * r.M * ComplexVector<V>.MulAdd(numerator, inverse, eSquared * fall);
    }

    [MethodImpl(Root)]
    private void Differentiate<V>(in Riccati<V> r, in Terms<V> terms, in GradientRows rows)
        where V : unmanaged, IVector<V>
    {
        double kappaTheta = model.Kappa * model.Theta;
        ComplexVector<V> ratio = r.Q * terms.Inverse;
        ComplexVector<V> ofB = ComplexVector<V>.MulAdd(B(r.S), terms.I, r.E * r.E) * terms.Inverse;
        ComplexVector<V> byB = r.ZeroAtRoots(ratio * ((ofB * (-model.V0 / 4)) - (terms.J * kappaTheta)));
        ComplexVector<V> twiceByW = (ratio * terms.I * ratio * (model.V0 / 4)) + (terms.TwiceAByW * kappaTheta);
        ComplexVector<V> a = r.ZeroAtRoots(terms.A);

        // As b = kappa - rho xi s, this is the derivative in the product rho xi.
        ComplexVector<V> byRhoXi = r.S * byB * -1;
        rows.Put(0, r.ZeroAtRoots(ratio * r.E * 0.5));
        rows.Put(1, byB + (a * model.Theta));
        rows.Put(2, a * model.Kappa);
        rows.Put(3, (byRhoXi * model.Rho) + r.ZeroAtRoots(twiceByW * _xi));
        rows.Put(4, byRhoXi * model.Xi);
    }

    /// <summary>J, I, 1 / (1 + z), A and 2 dA/dw.</summary>
    private struct Terms<V>
        where V : unmanaged, IVector<V>
    {
        public ComplexVector<V> J, I, Inverse, A, TwiceAByW;
    }
}
