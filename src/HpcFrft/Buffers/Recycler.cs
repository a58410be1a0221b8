namespace HpcFrft.Buffers;

/// <summary>A few pinned arrays that disposed plans have left. Fresh pages cost several times what filling them does, so replanning reuses these.</summary>
/// <remarks>It never waits: a thread that finds it busy does without.</remarks>
internal static class Recycler
{
    private const int MostArrays = 16, MostDoubles = 1 << 20;

    private static readonly Lock Gate = new();
    private static readonly List<double[]> Spare = new(MostArrays + 1);

    public static double[]? Take(int length)
    {
        if (!Gate.TryEnter())
            return null;
        try
        {
            int index = Spare.Count - 1;
            while (index >= 0 && Spare[index].Length != length)
                index--;
            if (index < 0)
                return null;
            double[] array = Spare[index];
            Spare.RemoveAt(index);
            return array;
        }
        finally
        {
            Gate.Exit();
        }
    }

    public static void Give(double[] array)
    {
        if (array.Length > MostDoubles || !Gate.TryEnter())
            return;
        try
        {
            Spare.Add(array);
            while (Spare.Count > MostArrays || Spare.Sum(spare => spare.Length) > MostDoubles)
                Spare.RemoveAt(0);
        }
        finally
        {
            Gate.Exit();
        }
    }
}
