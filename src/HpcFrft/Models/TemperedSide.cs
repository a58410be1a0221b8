using HpcFrft.Simd;

namespace HpcFrft.Models;

/// <summary>
/// The jumps of one sign in a tempered stable law, in terms of v = -sign iu / lambda and w = log(1 + v), so that
/// nothing cancels near a pole of Gamma(-beta).
/// </summary>
/// <remarks>
/// For small beta the exponent per unit of time is Factor expm1(beta w). Otherwise
/// (1 + v)^beta - 1 = (1 + v) expm1((beta - 1) w) + v, and the last term, which would cancel against the other
/// side's, is a drift. Where lambda is also large, the whole mean is: see <see cref="CentredJumps"/>.
/// </remarks>
internal readonly record struct TemperedSide
{
    /// <summary>Stands for a power of zero: expm1(power w) / power is then w to the last digit.</summary>
    private const double Vanishing = 1.0 / (1L << 50) / (1L << 50);

    /// <summary>Above this beta, the part of the exponent that is linear in u is a drift.</summary>
    private const double LastPlainBeta = 0.9;

    /// <summary>Up to this beta, the drift's pole at 1 is kept apart from the rest of it.</summary>
    private const double LastBetaNearPole = 1.1;

    /// <summary>Above this lambda, a linear term of the size lambda^(beta - 1) u would cost four digits.</summary>
    private const double LastPlainLambda = 1e4;

    private readonly double _alpha, _beta, _lambda;
    private readonly int _sign;

    /// <summary>Beta, or beta - 1 where there is a drift.</summary>
    private readonly double _power;

    /// <summary>Lambda^beta Gamma(-beta), or for centred jumps lambda^(beta - 2) Gamma(2 - beta) / beta.</summary>
    private readonly double _factorByAlpha;
    private readonly double _factor;

    /// <summary>Sign / lambda, or zero for a side without jumps, which has no singularity.</summary>
    private readonly double _slope;

    public TemperedSide(double beta, double alpha, double lambda, int sign)
    {
        (_alpha, _beta, _lambda, _sign) = (alpha, beta, lambda, sign);
        _power = HasDrift ? beta - 1 : beta;
        if (Math.Abs(_power) < Vanishing)
            _power = Vanishing;
        double scale = IsCentred ? Math.Pow(lambda, beta - 2) * _power : Math.Pow(lambda, beta);
        double gamma = HasDrift ? GammaFunction.Of(2 - beta) / beta : -GammaFunction.Of(1 - beta);
        _factorByAlpha = scale * gamma / _power;
        _factor = alpha * scale * gamma / _power;
        _slope = alpha > 0 ? sign / lambda : 0;

        // The drift is -sign alpha gamma lambda^power / power.
        if (beta > LastBetaNearPole)
        {
            double size = IsCentred ? _factorByAlpha * lambda / _power : _factorByAlpha / lambda;
            PlainDriftByAlpha = new SideDrift(0, -sign * size);
        }
        else if (HasDrift)
        {
            double growth = Vec64.Sum(VectorMath<Vec64>.ExpM1(_power * Math.Log(lambda)));
            PlainDriftByAlpha = new SideDrift(beta == 1 ? 0 : 1, growth) * (-sign * gamma / _power);
        }
    }

    /// <summary>Whether the jumps, which are gamma variables of shape -beta, cluster about one size.</summary>
    public bool MayRevive => _alpha > 0 && _beta < -2;

    /// <summary>The drift per unit of time.</summary>
    public SideDrift Drift => DriftByAlpha * _alpha;

    public SideDrift DriftByAlpha => PlainDriftByAlpha + CentringByAlpha;

    /// <remarks>At beta = 1 the drift has no derivative, and this is that of what remains without the pole.</remarks>
    public SideDrift DriftByBeta
    {
        get
        {
            if (!HasDrift)
                return default;
            double logLambda = Math.Log(_lambda);
            SideDrift plain = PlainDriftByAlpha * _alpha;
            SideDrift ofCentring = CentringByAlpha * (_alpha * (GammaRate + logLambda));
            if (_beta > LastBetaNearPole)
                return (plain * (GammaRate + logLambda - (1 / _power))) + ofCentring;

            var y = new ComplexVector<Vec64>(_power * logLambda, 0);
            double slope = Vec64.Sum(Quotients<Vec64>.ExpSlope(y, VectorMath<Vec64>.ExpM1(y)).Re);
            double gamma = GammaFunction.Of(2 - _beta) / _beta;
            double ofGrowth = -_sign * _alpha * gamma * logLambda * logLambda * slope;
            return (plain * GammaRate) + new SideDrift(-plain.Pole / _power, ofGrowth) + ofCentring;
        }
    }

    public double DriftByLambda => IsCentred ? -_sign * _factor * _beta
        : HasDrift ? -_sign * _factor * _power / (_lambda * _lambda)
        : 0;

    private bool HasDrift { [MethodImpl(Inline)] get => _beta > LastPlainBeta; }

    private bool IsCentred { [MethodImpl(Inline)] get => HasDrift && _lambda > LastPlainLambda; }

    private SideDrift PlainDriftByAlpha { get; }

    /// <summary>What the mean of centred jumps adds to that drift.</summary>
    private SideDrift CentringByAlpha => IsCentred ? new(0, -_sign * _factorByAlpha * _lambda) : default;

    /// <summary>The derivative in beta of the logarithm of Gamma(-beta) times the power.</summary>
    private double GammaRate =>
        HasDrift ? -GammaFunction.Digamma(2 - _beta) - (1 / _beta) : -GammaFunction.Digamma(1 - _beta);

    /// <summary>The first step to the exponent, which gives w.</summary>
    [MethodImpl(Root)]
    public void Log<V>(in ComplexVector<V> u, out ComplexVector<V> w)
        where V : unmanaged, IVector<V> => w = VectorMath<V>.LogP1(new ComplexVector<V>(u.Im * _slope, u.Re * -_slope));

    /// <summary>The second step, which turns w into the exponent per unit of time.</summary>
    [MethodImpl(Root)]
    public void Finish<V>(in ComplexVector<V> u, ref ComplexVector<V> w)
        where V : unmanaged, IVector<V>
    {
        if (IsCentred)
        {
            var v = new ComplexVector<V>(u.Im * _slope, u.Re * -_slope);
            w = CentredJumps.Shape(v, w, _power, _lambda) * _factor;
            return;
        }
        var value = VectorMath<V>.ExpM1(w * _power) * _factor;
        w = HasDrift ? value * new ComplexVector<V>(V.MulAdd(u.Im, _slope, 1), u.Re * -_slope) : value;
    }

    /// <summary>A side's exponent per unit of time, and the derivatives of its exponent at the horizon.</summary>
    public struct Partials<V>
        where V : unmanaged, IVector<V>
    {
        public ComplexVector<V> Value, ByAlpha, ByBeta, ByLambda;
    }

    /// <summary>The side with the constants of its derivatives.</summary>
    public readonly struct Gradient(TemperedSide side, double horizon)
    {
        /// <summary>A side without jumps has them as soon as alpha moves, so the slope is never zero here.</summary>
        private readonly double _slope = side._sign / side._lambda;

        /// <summary>The derivative in beta of the logarithm of Factor times the power.</summary>
        private readonly double _factorRate = Math.Log(side._lambda) + side.GammaRate;

        /// <inheritdoc cref="TemperedSide.Log"/>
        [MethodImpl(Root)]
        public void Log<V>(in ComplexVector<V> u, out ComplexVector<V> w)
            where V : unmanaged, IVector<V> =>
            w = VectorMath<V>.LogP1(new ComplexVector<V>(u.Im * _slope, u.Re * -_slope));

        [MethodImpl(Root)]
        public void Finish<V>(in ComplexVector<V> u, in ComplexVector<V> w, out Partials<V> partials)
            where V : unmanaged, IVector<V>
        {
            var v = new ComplexVector<V>(u.Im * _slope, u.Re * -_slope);
            if (side.IsCentred)
            {
                FinishCentred(v, w, out partials);
                return;
            }
            ComplexVector<V> y = w * side._power;
            ComplexVector<V> growth = VectorMath<V>.ExpM1(y);
            double factor = side._factor * horizon;
            partials.Value = growth * side._factor;
            partials.ByAlpha = growth * (side._factorByAlpha * horizon);
            partials.ByBeta = ((growth * _factorRate) + (w * y * Quotients<V>.ExpSlope(y, growth))) * factor;
            if (side.HasDrift)
            {
                var onePlusV = new ComplexVector<V>(V.MulAdd(u.Im, _slope, 1), v.Im);
                partials.Value *= onePlusV;
                partials.ByAlpha *= onePlusV;
                partials.ByBeta *= onePlusV;
                partials.ByLambda = ((growth * side._beta) - (v * side._power)) * (factor / side._lambda);
            }
            else
            {
                partials.ByLambda = (growth - v) / (v + 1) * (factor * side._power / side._lambda);
            }
        }

        [MethodImpl(Root)]
        private void FinishCentred<V>(in ComplexVector<V> v, in ComplexVector<V> w, out Partials<V> partials)
            where V : unmanaged, IVector<V>
        {
            ComplexVector<V> shape = CentredJumps.Shape(v, w, side._power, side._lambda);
            CentredJumps.Slopes(v, w, side._power, side._lambda, out var byBeta, out var byLambda);
            double factor = side._factor * horizon;
            partials.Value = shape * side._factor;
            partials.ByAlpha = shape * (side._factorByAlpha * horizon);
            partials.ByBeta = ((shape * _factorRate) + byBeta) * factor;
            partials.ByLambda = byLambda * (factor * side._beta / side._lambda);
        }
    }
}

/// <summary>A side's drift, or a derivative of it, as a part that has a pole at beta = 1 and the rest.</summary>
/// <remarks>In a sum the poles meet first, so that CGMY's cancel exactly and take no digits from the rest.</remarks>
internal readonly record struct SideDrift(double Pole, double Rest)
{
    public double Total => Pole + Rest;

    public static SideDrift operator +(SideDrift a, SideDrift b) => new(a.Pole + b.Pole, a.Rest + b.Rest);

    public static SideDrift operator *(SideDrift a, double b) => new(a.Pole * b, a.Rest * b);
}
