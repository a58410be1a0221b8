namespace HpcFrft.Estimation;

/// <summary>Small symmetric positive definite systems, as A = L L'. A matrix is n by n, row after row.</summary>
internal static class Cholesky
{
    /// <summary>Replaces the lower triangle of A by L, and reads nothing above it.</summary>
    /// <returns>False if A is not positive definite in double precision.</returns>
    [MethodImpl(Root)]
    public static bool TryFactor(Span<double> matrix, int n)
    {
        for (int i = 0; i < n; i++)
        {
            for (int j = 0; j <= i; j++)
            {
                double rest = matrix[(i * n) + j];
                for (int k = 0; k < j; k++)
                    rest -= matrix[(i * n) + k] * matrix[(j * n) + k];
                if (j < i)
                    matrix[(i * n) + j] = rest / matrix[(j * n) + j];
                else if (rest is > 0 and < double.PositiveInfinity)
                    matrix[(i * n) + i] = Math.Sqrt(rest);
                else
                    return false;
            }
        }
        return true;
    }

    /// <summary>Replaces b by the solution of A x = b, given the factor L.</summary>
    [MethodImpl(Root)]
    public static void Solve(ReadOnlySpan<double> factor, Span<double> b)
    {
        int n = b.Length;
        for (int i = 0; i < n; i++)
        {
            for (int k = 0; k < i; k++)
                b[i] -= factor[(i * n) + k] * b[k];
            b[i] /= factor[(i * n) + i];
        }
        for (int i = n - 1; i >= 0; i--)
        {
            for (int k = i + 1; k < n; k++)
                b[i] -= factor[(k * n) + i] * b[k];
            b[i] /= factor[(i * n) + i];
        }
    }

    /// <summary>Writes the whole inverse of A, given the factor L. The two must not overlap.</summary>
    public static void Invert(ReadOnlySpan<double> factor, int n, Span<double> inverse)
    {
        for (int i = 0; i < n; i++)
        {
            Span<double> row = inverse.Slice(i * n, n);
            row.Clear();
            row[i] = 1;
            Solve(factor, row);
        }
    }
}
