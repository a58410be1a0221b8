namespace HpcFrft.Estimation;

/// <summary>The eigenvalues and eigenvectors of a small symmetric matrix, by Jacobi's rotations.</summary>
internal sealed class SymmetricEigen
{
    /// <summary>The rotations converge quadratically, and take about six sweeps.</summary>
    private const int MostSweeps = 40;

    /// <summary>An entry is left alone when it is this small beside the two diagonal ones that it couples.</summary>
    private const double Negligible = 1e-16;

    /// <summary>Decomposes the part of a matrix that lies in some rows and the same columns.</summary>
    public SymmetricEigen(double[,] matrix, int[] indices)
    {
        double[][] part = [.. indices.Select(row => indices.Select(column => matrix[row, column]).ToArray())];
        Vectors = new double[indices.Length][];
        for (int i = 0; i < indices.Length; i++)
        {
            Vectors[i] = new double[matrix.GetLength(0)];
            Vectors[i][indices[i]] = 1;
        }

        bool hasRotated = true;
        for (int sweep = 0; sweep < MostSweeps && hasRotated; sweep++)
        {
            hasRotated = false;
            for (int p = 0; p < part.Length; p++)
            {
                for (int q = 0; q < p; q++)
                    hasRotated |= Annul(part, p, q);
            }
        }
        Values = [.. part.Select((row, i) => row[i])];
    }

    /// <summary>The eigenvalues, in no order.</summary>
    public double[] Values { get; }

    /// <summary>Each value's unit vector. It is as long as the whole matrix, with zeros outside the part.</summary>
    public double[][] Vectors { get; }

    private static void Rotate(double[] first, double[] second, double cosine, double sine)
    {
        for (int k = 0; k < first.Length; k++)
        {
            (double x, double y) = (first[k], second[k]);
            (first[k], second[k]) = ((cosine * x) - (sine * y), (sine * x) + (cosine * y));
        }
    }

    /// <summary>Rotates the plane of p and q so that their entry vanishes, unless it is negligible.</summary>
    private bool Annul(double[][] a, int p, int q)
    {
        if (!(Math.Abs(a[p][q]) > Negligible * (Math.Abs(a[p][p]) + Math.Abs(a[q][q]))))
            return false;
        double cotangent = (a[q][q] - a[p][p]) / (2 * a[p][q]);
        double tangent = Math.CopySign(1, cotangent) / (Math.Abs(cotangent) + Math.Sqrt((cotangent * cotangent) + 1));
        double cosine = 1 / Math.Sqrt((tangent * tangent) + 1);
        double sine = tangent * cosine;
        Rotate(a[p], a[q], cosine, sine);
        foreach (double[] row in a)
            (row[p], row[q]) = ((cosine * row[p]) - (sine * row[q]), (sine * row[p]) + (cosine * row[q]));
        a[p][q] = a[q][p] = 0;
        Rotate(Vectors[p], Vectors[q], cosine, sine);
        return true;
    }
}
