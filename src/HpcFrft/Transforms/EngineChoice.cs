using HpcFrft.Backends;
using HpcFrft.Simd;
using HpcFrft.Transforms.Matrix;

namespace HpcFrft.Transforms;

/// <summary>
/// Chooses between a matrix product and Bluestein's convolution, by rules that were measured on Zen 5.
/// </summary>
/// <remarks>
/// The choice depends only on the shape and the vector width, so a plan gives the same bits on every run.
/// </remarks>
internal static class EngineChoice
{
    /// <summary>Beyond this the matrix outgrows the L1 cache, and filling it makes planning slow.</summary>
    private const int MostMatrixOutputs = 255;

    /// <summary>
    /// Up to this many inputs and outputs for each lane, a batch gains more than its transposes cost.
    /// </summary>
    private const int MostBatchValuesPerLane = 12;

    /// <summary>Narrower vectors leave few lanes idle in a single transform, so a batch has nothing to gain.</summary>
    private const int NarrowestBatch = 4;

    /// <summary>
    /// A short convolution's time for each input and output, in the time of one vector of matrix entries.
    /// </summary>
    private static double ConvolutionCostPerValue => VectorUnit.Width switch
    {
        8 => 1.45,
        4 => 2,
        2 => 2.3,
        _ => 4.5,
    };

    /// <summary>The engine for y[k] = the sum over j of amplitude weights[j] x[j] exp(2 pi i phase(j, k)).</summary>
    /// <remarks>The shape wants all the imaginary parts, or none and then an output of real layout.</remarks>
    public static Engine Fastest(
        Phase phase, Shape shape, PlanOptions options, double amplitude = 1, double[]? weights = null)
    {
        if (!PrefersMatrix(shape.Inputs, shape.Outputs, options))
            return new ChirpEngine(phase, shape, options, amplitude, weights is null ? null : t => t.Weigh(weights));

        var matrix = new FoldedMatrix(phase, shape.Inputs, shape.Outputs, amplitude, weights);
        LaneBatch? batch = PrefersLaneBatch(shape.Inputs, shape.Outputs) ? new LaneBatch(matrix) : null;
        return VectorUnit.Width switch
        {
            8 => new MatrixEngine<Vec512>(matrix, batch),
            4 => new MatrixEngine<Vec256>(matrix, batch),
            2 => new MatrixEngine<Vec128>(matrix, batch),
            _ => new MatrixEngine<Vec64>(matrix, batch),
        };
    }

    public static bool PrefersMatrix(int inputs, int outputs, PlanOptions options)
    {
        // A matrix uses no FFT, so it must not stand in for a backend that the user chose.
        if (options.Backend is not ManagedBackend)
            return false;
        if (inputs > FoldedMatrix.MostInputs || outputs > MostMatrixOutputs)
            return false;
        int outputVectors = (FoldedMatrix.PairsOf(outputs) + VectorUnit.Width - 1) / VectorUnit.Width;
        return FoldedMatrix.PairsOf(inputs) * outputVectors <= ConvolutionCostPerValue * (inputs + outputs);
    }

    private static bool PrefersLaneBatch(int inputs, int outputs) =>
        VectorUnit.Width >= NarrowestBatch && inputs + outputs <= MostBatchValuesPerLane * VectorUnit.Width;
}
