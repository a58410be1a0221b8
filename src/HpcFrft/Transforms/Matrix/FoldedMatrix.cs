using System.Numerics;
using HpcFrft.Simd;

namespace HpcFrft.Transforms.Matrix;

/// <summary>The matrix of a short transform, folded about its centre into a cosine and a sine matrix.</summary>
/// <remarks>
/// With the centred indices J = 2j - (n - 1) and K = 2k - (m - 1), the phase of input j in output k is a term in j, a
/// term in k, and an angle theta that is proportional to JK. Mirroring j or k only changes the sign of theta. So with
/// j' = n - 1 - j and k' = m - 1 - k, and sums over the first half of the inputs,
/// <code>
/// (1)  u[j] = x[j] InputFactor(j)
/// (2)  even[k] = sum of (u[j] + u[j']) cos theta(j, k),   odd[k] = sum of (u[j] - u[j']) sin theta(j, k)
/// (3)  y[k] = (even[k] + i odd[k]) OutputFactor(k),       y[k'] = (even[k] - i odd[k]) OutputFactor(k')
/// </code>
/// That takes nm real multiply-adds, a quarter of those in the plain complex product.
/// </remarks>
internal sealed unsafe class FoldedMatrix
{
    /// <summary>
    /// The rounding error of (2) grows with its length. Here it reaches 1.4e-15 on equal terms.
    /// </summary>
    public const int MostInputs = 96;

    private readonly Complex[] _inputFactors, _outputFactors, _rotations;

    /// <summary>Folds the sum of amplitude weights[j] x[j] exp(2 pi i phase(j, k)).</summary>
    public FoldedMatrix(Phase phase, int inputs, int outputs, double amplitude, double[]? weights)
    {
        (Inputs, Outputs) = (inputs, outputs);

        // 4jk = JK + 2j (m - 1) + 2k (n - 1) - (n - 1)(m - 1), and the phase has 2 Half jk.
        Turns quarter = phase.Half.Halved;
        Turns perInput = phase.PerInput + (phase.Half * (outputs - 1));
        Turns perOutput = phase.PerOutput + (phase.Half * (inputs - 1));
        Turns constant = phase.Constant + (quarter * ((1L - inputs) * (outputs - 1)));

        var row = new ChirpTable(Math.Max(inputs, outputs));
        _inputFactors = new Complex[inputs];
        Tabulate(new Chirp(default, perInput, default), 1, row, _inputFactors);
        for (int j = 0; weights is not null && j < inputs; j++)
            _inputFactors[j] *= weights[j];
        _outputFactors = new Complex[outputs];
        Tabulate(new Chirp(default, perOutput, constant), amplitude, row, _outputFactors);

        _rotations = new Complex[InputPairs * OutputPairs];
        for (int j = 0; j < InputPairs; j++)
        {
            Turns perCentredOutput = quarter * ((2 * j) - (inputs - 1));
            Chirp theta = new Chirp(default, perCentredOutput, default).Sampled(1 - outputs, step: 2);
            Tabulate(theta, 1, row, _rotations.AsSpan(j * OutputPairs, OutputPairs));
        }
        row.Recycle();
    }

    public int Inputs { get; }

    public int Outputs { get; }

    /// <summary>The pairs (j, j'). The middle one of an odd number of inputs pairs with itself.</summary>
    public int InputPairs => PairsOf(Inputs);

    /// <summary>The pairs (k, k').</summary>
    public int OutputPairs => PairsOf(Outputs);

    public static int PairsOf(int length) => (length + 1) / 2;

    /// <summary>The factors of inputs j and j', or zeros beyond the last pair. A middle input counts once.</summary>
    public (Complex Front, Complex Back) InputFactors(int j)
    {
        int mirror = Inputs - 1 - j;
        return (j <= mirror ? _inputFactors[j] : 0, j < mirror ? _inputFactors[mirror] : 0);
    }

    /// <summary>The factors of outputs k and k', or zeros beyond the last output.</summary>
    public (Complex Front, Complex Back) OutputFactors(int k) =>
        k < Outputs ? (_outputFactors[k], _outputFactors[Outputs - 1 - k]) : default;

    /// <summary>exp(i theta(j, k)), or zero beyond the last output. It is exactly conjugate at k and k'.</summary>
    [MethodImpl(Inline)]
    public Complex Rotation(int j, int k)
    {
        if (k < OutputPairs)
            return _rotations[(j * OutputPairs) + k];
        return k < Outputs ? Complex.Conjugate(_rotations[(j * OutputPairs) + (Outputs - 1 - k)]) : 0;
    }

    [MethodImpl(Root)]
    private static void Tabulate(in Chirp chirp, double amplitude, ChirpTable row, Span<Complex> values)
    {
        chirp.Fill(row.Row(0), 0, Lanes.Pad(values.Length), amplitude);
        for (int i = 0; i < values.Length; i++)
            values[i] = row[i];
    }
}
