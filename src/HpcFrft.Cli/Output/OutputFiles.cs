namespace HpcFrft.Cli.Output;

/// <summary>Writes a command's files together: all of them change, or none does.</summary>
internal static class OutputFiles
{
    /// <summary>Checks, before the work starts, that the files can be written. It leaves them as they were.</summary>
    public static void Open(List<OutputFile> files)
    {
        // Opening a pipe waits for its reader, and a signal must be able to end that wait.
        files.ForEach(file => file.OpenIfThere());
        UndoUnlessFinished(files, () =>
        {
            files.ForEach(file => file.CreateIfMissing());
            for (int i = 1; i < files.Count; i++)
            {
                if (files[..i].Find(files[i].IsSameAs) is { } earlier)
                    throw new BadInputException($"{files[i].Option} and {earlier.Option} must name different files.");
            }
        });
    }

    /// <summary>Writes each file's prepared content.</summary>
    public static void Write(List<OutputFile> files)
    {
        // Writing to a pipe may wait too.
        files.FindAll(file => file.IsPipe).ForEach(pipe => pipe.Extend());
        List<OutputFile> stored = files.FindAll(file => !file.IsPipe);
        UndoUnlessFinished(stored, () =>
        {
            stored.ForEach(file => file.CreateIfMissing());
            stored.ForEach(file => file.Extend());
            stored.ForEach(file => file.Overwrite());
            stored.ForEach(file => file.Finish());
        });
    }

    private static void UndoUnlessFinished(List<OutputFile> files, Action change)
    {
        if (files.Count == 0)
            return;
        using var delay = new SignalDelay();
        try
        {
            change();
        }
        finally
        {
            files.ForEach(file => file.Undo());
        }
    }
}
