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
        int index = Spare.Count - 1;
        while (index >= 0 && Spare[index].Length != length)
            index--;
        double[]? array = index < 0 ? null : Spare[index];
        if (index >= 0)
            Spare.RemoveAt(index);
        Gate.Exit();
        return array;
    }

    public static void Give(double[] array)
    {
        if (array.Length > MostDoubles || !Gate.TryEnter())
            return;
        Spare.Add(array);
        while (Spare.Count > MostArrays || Spare.Sum(spare => spare.Length) > MostDoubles)
            Spare.RemoveAt(0);
        Gate.Exit();
    }
}
