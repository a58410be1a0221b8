using FsCheck;
using HpcFrft.Inversion;
using HpcFrft.Quadrature;
using MathNet.Numerics;
using Xunit.Abstractions;
using static HpcFrft.Tests.Support.Seeded;

namespace HpcFrft.Tests.Inversion;

/// <summary>Random sums of poles and branch points, against their closed forms.</summary>
[Trait("Emulation", "Skip")]
public class LaplaceSearchTests(ITestOutputHelper output)
{
    private static readonly Gen<Random> Draws = Gen.Choose(0, int.MaxValue - 1).Select(seed => new Random(seed));

    private int _calls, _results, _flags;

    [Fact]
    public void WithTheRightAbscissaResultsAreRightAndSeldomFlagged()
    {
        ForAll(Draws, random => Invert(Draw(random, isForgotten: false), random), count: 100);
        Report();
        Expect.AtMost(0.03 * _results, _flags);
    }

    [Fact]
    public void WithAForgottenAbscissaResultsAreRightOrFlagged()
    {
        ForAll(Draws, random => Invert(Draw(random, isForgotten: true), random), count: 80);
        Report();
    }

    [Fact]
    public void AMovedPlanIsRightOrFlagged()
    {
        ForAll(Draws, random => MovePlan(Draw(random, isForgotten: false), random), count: 8);
        Report();
    }

    [Fact]
    public void ALooserToleranceNeverFails() => ForAll(Draws, random =>
    {
        Pair pair = Draw(random, isForgotten: random.Next(4) == 0);
        bool wasMet = false;
        foreach (double tolerance in (double[])[1e-12, 3e-12, 1e-10, 1e-7, 1e-3, 0.5])
        {
            bool isMet = Laplace.Invert(
                pair.Transform, [pair.Time], new double[1], pair.Abscissa, tolerance, pair.Frequency).MeetsTolerance;
            Assert.True(isMet || !wasMet, $"{pair} fails at {tolerance}");
            wasMet = isMet;
        }
    }, count: 10);

    private static double Between(Random random, double least, double most) =>
        least * Math.Pow(most / least, random.NextDouble());

    private static Pair Draw(Random random, bool isForgotten)
    {
        double time = Between(random, 1e-6, 1e6);
        List<Term> terms = [];
        for (int count = random.Next(1, 4); terms.Count < count;)
        {
            double rate = random.Next(4) switch
            {
                0 => 0,
                1 => Between(random, 0.01, 30),
                _ => -Between(random, 0.01, 1000),
            };
            var pole = new Complex(rate, random.Next(2) * Between(random, 0.1, 1000));
            double delay = random.Next(6) == 0 ? time * Between(random, 0.01, 30) : 0;
            terms.Add(DrawTerm(random, pole / time, Between(random, 0.01, 10), 1 / time, delay));
        }

        // A long delay overflows far left of zero.
        double least = random.Next(2) == 0 || terms.Any(term => term.Delay > 0) ? 0 : -50 / time;
        double abscissa = Math.Max(terms.Max(term => term.Pole.Real), least);
        var pair = new Pair(terms, time, abscissa, terms.Max(term => term.Pole.Imaginary));
        return isForgotten ? WithForgottenTerm(pair, random) : pair;
    }

    /// <summary>Adds a singularity right of the abscissa, within the reach that the manual states.</summary>
    private static Pair WithForgottenTerm(Pair pair, Random random)
    {
        double rate = Between(random, 0.1, random.Next(2) == 0 ? 300 : 1e6);
        double frequency = random.Next(2) * rate * Between(random, 0.01, 300);
        frequency = Math.Min(frequency, rate > 2e3 ? Math.Min(5 * rate, 1e5) : 1e4);
        Complex offset = new Complex(rate, frequency) / pair.Time;
        bool isSteep = frequency > 5 * rate;
        bool isDelayed = random.Next(5) == 0;
        double weight = isDelayed || random.Next(2) == 0 ? 1 : Between(random, 1e-5, 1);

        // Its strength is relative to the rest of F: at its own distance in the wedge, and near the line outside it.
        double distance = Math.Max(offset.Magnitude, 4 / pair.Time);
        double reference = frequency > 10 * rate ? 4 / pair.Time : distance;
        weight *= reference * pair.Terms.Sum(term => (term with { Delay = 0 }).At(pair.Abscissa + reference).Magnitude);
        Term forgotten = DrawTerm(random, pair.Abscissa + offset, weight, distance, delay: 0);
        double delay = isDelayed ? Between(random, 0.01, 30) / (distance + Math.Abs(pair.Abscissa)) : 0;
        return pair with
        {
            Terms = [.. pair.Terms.Append(forgotten).Select(term => term with { Delay = term.Delay + delay })],
            Frequency = isSteep ? Math.Max(pair.Frequency, offset.Imaginary) : pair.Frequency,
        };
    }

    private static Term DrawTerm(Random random, Complex pole, double weight, double scale, double delay)
    {
        double order = random.Next(3) switch
        {
            0 => 1,
            1 => random.Next(2, 6),
            _ => Between(random, 0.3, 3),
        };
        double phase = pole.Imaginary == 0 ? Math.PI * random.Next(2) : 2 * Math.PI * random.NextDouble();
        return new Term(Complex.FromPolarCoordinates(weight, phase), pole, order, scale, delay);
    }

    private void Invert(Pair pair, Random random)
    {
        double tolerance = Between(random, 1e-11, 1e-2);
        double[] times = [pair.Time, pair.Time * Between(random, 0.01, 1)], originals = new double[2];
        double[] errors = new double[2];
        Laplace.InvertWithErrors(pair.Transform, times, originals, errors, pair.Abscissa, tolerance, pair.Frequency);
        Judge(pair, times, originals, errors, tolerance);
    }

    private void MovePlan(Pair pair, Random random)
    {
        double tolerance = Between(random, 1e-11, 1e-2);
        int count = random.Next(2) == 0 ? 5 : 200;
        var grid = new UniformGrid(pair.Time, -0.9 * pair.Time / count, count);
        Pair moved = pair with { Terms = [.. pair.Terms.Select(term => term.Moved(random))] };
        if (random.Next(2) == 0)
            moved = WithForgottenTerm(moved, random);

        using var plan = LaplacePlan.Create(pair.Transform, grid, pair.Abscissa, tolerance, moved.Frequency);
        double[] originals = new double[count], errors = new double[count];
        plan.InvertWithErrors(moved.Transform, originals, errors);
        Judge(moved, [.. Enumerable.Range(0, count).Select(k => grid[k])], originals, errors, tolerance);
    }

    private void Judge(Pair pair, double[] times, double[] originals, double[] errors, double tolerance)
    {
        _calls++;
        _results += times.Length;
        _flags += errors.Count(error => error > tolerance);
        foreach (int i in Enumerable.Range(0, times.Length).Where(i => errors[i] <= tolerance))
        {
            double exact = pair.Terms.Sum(term => term.Original(times[i]));
            Assert.True(double.IsFinite(exact), $"{pair} overflows at {times[i]}");
            Expect.Near(exact, originals[i], tolerance * Math.Max(1, Math.Abs(exact)), $"{pair} at {times[i]}:");
        }
    }

    private void Report() => output.WriteLine($"{_calls} calls, {_results} results, {_flags} flagged");

    /// <summary>Re of Weight (Scale t)^(Order - 1) exp(Pole t) / Gamma(Order), which starts after a delay.</summary>
    private sealed record Term(Complex Weight, Complex Pole, double Order, double Scale, double Delay)
    {
        public Complex At(Complex s)
        {
            Complex upper = Weight * Power(Scale / (s - Pole));
            Complex lower = Complex.Conjugate(Weight) * Power(Scale / (s - Complex.Conjugate(Pole)));
            return (upper + lower) / (2 * Scale) * (Delay == 0 ? 1 : Complex.Exp(-Delay * s));
        }

        public double Original(double time)
        {
            double t = time - Delay;
            if (t <= 0)
                return 0;
            double wave = (Weight * Complex.Exp(Pole * t)).Real;
            return wave * Math.Pow(Scale * t, Order - 1) / SpecialFunctions.Gamma(Order);
        }

        public Term Moved(Random random) => this with
        {
            Weight = Weight * Between(random, 0.8, 1.25),
            Pole = new Complex(Pole.Real, Pole.Imaginary * Between(random, 0.8, 1.25)),
            Delay = Delay * Between(random, 0.8, 1.25),
        };

        private Complex Power(Complex z) => Order == 1 ? z : Complex.Pow(z, Order);
    }

    private sealed record Pair(List<Term> Terms, double Time, double Abscissa, double Frequency)
    {
        public Complex Transform(Complex s)
        {
            Assert.True(s.Real > Abscissa);
            Complex sum = 0;
            foreach (Term term in Terms)
                sum += term.At(s);
            return sum;
        }

        public override string ToString() =>
            $"time {Time}, abscissa {Abscissa}, frequency {Frequency}, {string.Join(" + ", Terms)}";
    }
}
