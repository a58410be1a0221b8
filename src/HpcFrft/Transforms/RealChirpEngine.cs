using System.Numerics;
using HpcFrft.Backends;
using HpcFrft.Buffers;
using HpcFrft.Simd;

namespace HpcFrft.Transforms;

/// <summary>y[k] = Re of the sum over j of weight[j] x[j] exp(i j dy (x0 + k dx)): one half of a Hermitian sum.</summary>
/// <remarks>
/// Either the inputs are halved, by taking the real part of the one-sided sum, or the outputs are: the two-sided sum
/// is real, so the upper half of the outputs can ride in the imaginary parts of the lower. The longer side is halved.
/// </remarks>
internal sealed unsafe class RealChirpEngine : Engine
{
    private readonly Engine _engine;
    private readonly int _inputs, _negatives, _lowerOutputs, _mirrorSize;

    /// <summary>Plans the sum. With <paramref name="midpoints"/>, j + 1/2 stands for j in the phase.</summary>
    public RealChirpEngine(
        Fraction dy, bool midpoints, int inputs, Fraction x0, Fraction dx, int outputs, PlanOptions options, double amplitude = 1, double[]? weights = null)
    {
        var phase = Phase.OfGrids(midpoints ? dy * new Fraction(1, 2) : default, dy, x0, dx);
        _inputs = inputs;
        if (!PacksOutputs(inputs, outputs) || EngineChoice.PrefersMatrix(inputs, outputs, options))
        {
            _engine = EngineChoice.Fastest(phase, new Shape(inputs, outputs, 0), options, amplitude, weights);
            return;
        }

        _negatives = midpoints ? inputs : inputs - 1;
        _lowerOutputs = (outputs + 1) / 2;
        int mirrored = _negatives + inputs;
        _mirrorSize = Lanes.Pad(mirrored);
        phase = phase.From(-_negatives, 0);
        var toUpper = ChirpTable.Of(new Chirp(default, phase.Half * (2L * _lowerOutputs), phase.PerOutput * _lowerOutputs), mirrored);
        _engine = new ChirpEngine(phase, new Shape(mirrored, _lowerOutputs, outputs / 2), options, amplitude / 2, table =>
        {
            for (int j = 0; j < mirrored; j++)
                table[j] *= (1 + (Complex.ImaginaryOne * toUpper[j])) * (weights?[Math.Max(j - _negatives, inputs - 1 - j)] ?? 1);
        });
    }

    public override int ScratchSize => (2 * _mirrorSize) + _engine.ScratchSize;

    /// <inheritdoc cref="ChirpEngine.Cost"/>
    public static double Cost(int inputs, int outputs) => PacksOutputs(inputs, outputs) ? ChirpEngine.Cost(2 * inputs, outputs / 2) : ChirpEngine.Cost(inputs, outputs);

    /// <summary>Writes to the real parts of <paramref name="y"/> alone, which must not be interleaved.</summary>
    [MethodImpl(Root)]
    public override void Run(in ComplexPointer x, in ComplexPointer y, double* scratch)
    {
        if (_mirrorSize == 0)
        {
            _engine.Run(x, ComplexPointer.Real(y.Re), scratch);
            return;
        }
        double* re = scratch, im = scratch + _mirrorSize;
        x.CopyTo(ComplexPointer.Split(re + _negatives, im + _negatives), _inputs);
        for (nint j = 0; j < _negatives; j++)
        {
            nint mirror = _negatives + _inputs - 1 - j;
            re[j] = re[mirror];
            im[j] = -im[mirror];
        }
        if (_negatives < _inputs)
        {
            // The node at zero is its own mirror image, and counts for both.
            re[_negatives] *= 2;
            im[_negatives] = 0;
        }
        _engine.Run(re, im, y.Re, y.Re + _lowerOutputs, scratch + (2 * _mirrorSize));
    }

    public override void Dispose() => _engine.Dispose();

    /// <summary>The two cost the same at twice as many outputs as inputs, but mirroring is not free.</summary>
    private static bool PacksOutputs(int inputs, int outputs) => outputs > 3L * inputs;
}
