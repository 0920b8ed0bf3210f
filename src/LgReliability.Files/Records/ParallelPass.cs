namespace LgReliability.Files;

/// <summary>
/// Reads the parts of a large file on all cores. That serves as long as no row needs a word: a message has the line's number, and may
/// depend on every row before it. At the first such row all parts give up, and one pass reads the file from its start.
/// </summary>
internal static class ParallelPass
{
    /// <summary>The units, or null if it takes one pass to read them.</summary>
    public static Fleet? TryRead(RecordSource source, Func<Action<string>?, RowReader>[] parts)
    {
        if (parts.Length == 0)
            return null;
        using var doubt = new CancellationTokenSource();
        var readers = new RecordReader[parts.Length];
        var builders = new FleetBuilder[parts.Length];
        void Read(int part)
        {
            try
            {
                using (readers[part] = new(source, parts[part], doubt) { ReportsProgress = part == 0 })
                    builders[part] = readers[part].Collect();
            }
            catch (Exception)
            {
                // The one pass meets the same refusal, or an earlier one.
                doubt.Cancel();
            }
        }

        var others = new Task[parts.Length - 1];
        foreach (int part in Enumerable.Range(1, others.Length))
            others[part - 1] = Task.Run(() => Read(part));
        Read(0);
        Task.WaitAll(others);
        source.Table.Options.CancellationToken.ThrowIfCancellationRequested();
        return doubt.IsCancellationRequested ? null : Join(readers, builders);
    }

    private static Fleet? Join(RecordReader[] readers, FleetBuilder[] builders)
    {
        for (int part = 1; part < readers.Length; part++)
        {
            if (!readers[0].Absorb(readers[part]))
                return null;
        }

        var fleet = Task.Run(() =>
        {
            Array.ForEach(builders[1..], builders[0].Append);
            return builders[0].Build();
        });
        readers[0].Finish();
        return fleet.GetAwaiter().GetResult();
    }
}
