using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Simd;

namespace HpcFrft.Transforms;

/// <summary>y[k] = Re of the sum over j of weight[j] x[j] exp(i j dy (x0 + k dx)): one half of a Hermitian sum.</summary>
/// <remarks>
/// Either the inputs are halved, by taking the real part of the one-sided sum, or the outputs are: the two-sided sum
/// is real, so the upper half of the outputs can ride in the imaginary parts of the lower. The longer side is halved.
/// </remarks>
internal sealed unsafe class RealChirpEngine : Engine
{
    private readonly ChirpEngine _engine;
    private readonly int _inputs, _lowerOutputs, _mirrorSize;

    public RealChirpEngine(Fraction dy, int inputs, Fraction x0, Fraction dx, int outputs, PlanOptions options, double amplitude = 1, double[]? weights = null)
    {
        var phase = Phase.OfGrids(default, dy, x0, dx);
        _inputs = inputs;
        if (!PacksOutputs(inputs, outputs))
        {
            _engine = new ChirpEngine(phase, new Shape(inputs, outputs, 0), options, amplitude, weights is null ? null : table => table.Weigh(weights));
            return;
        }

        int mirrored = (2 * inputs) - 1;
        _lowerOutputs = (outputs + 1) / 2;
        _mirrorSize = Lanes.Pad(mirrored);
        var upper = ChirpTable.Of(new Chirp(default, phase.Half * (2L * _lowerOutputs), default).Sampled(1 - inputs), mirrored);
        _engine = new ChirpEngine(phase.From(1 - inputs, 0), new Shape(mirrored, _lowerOutputs, outputs / 2), options, amplitude / 2, table =>
        {
            for (int j = 0; j < mirrored; j++)
                table[j] *= (1 + (Complex.ImaginaryOne * upper[j])) * (weights?[Math.Abs(j + 1 - inputs)] ?? 1);
        });
    }

    public override int ScratchSize => (2 * _mirrorSize) + _engine.ScratchSize;

    /// <inheritdoc cref="ChirpEngine.Cost"/>
    public static double Cost(int inputs, int outputs) => PacksOutputs(inputs, outputs) ? ChirpEngine.Cost(2 * inputs, outputs / 2) : ChirpEngine.Cost(inputs, outputs);

    /// <summary>Writes to <paramref name="yRe"/> alone.</summary>
    [MethodImpl(Root)]
    public override void Run(double* xRe, double* xIm, double* yRe, double* yIm, double* scratch)
    {
        if (_mirrorSize == 0)
        {
            _engine.Run(xRe, xIm, yRe, null, scratch);
            return;
        }
        double* middleRe = scratch + _inputs - 1, middleIm = middleRe + _mirrorSize;
        *middleRe = 2 * *xRe;
        *middleIm = 0;
        for (nint j = 1; j < _inputs; j++)
        {
            middleRe[j] = middleRe[-j] = xRe[j];
            middleIm[-j] = -(middleIm[j] = xIm[j]);
        }
        _engine.Run(scratch, scratch + _mirrorSize, yRe, yRe + _lowerOutputs, scratch + (2 * _mirrorSize));
    }

    public override void Dispose() => _engine.Dispose();

    /// <summary>The two cost the same at twice as many outputs as inputs, but mirroring is not free.</summary>
    private static bool PacksOutputs(int inputs, int outputs) => outputs > 3L * inputs;
}
