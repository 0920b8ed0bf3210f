namespace LgReliability.Cli;

/// <summary>Spreads work over the cores while its results are written in order, with only a few batches in memory.</summary>
internal static class Batches
{
    /// <summary>The source is read on the caller's thread. A single batch starts no other.</summary>
    public static IEnumerable<TResult> Map<TBatch, TResult>(IEnumerable<TBatch> batches, Func<TBatch, TResult> work)
    {
        Queue<Lazy<TResult>> pending = [];
        foreach (var batch in batches)
        {
            // Whoever asks first does the work, so the caller never waits for a batch that nobody has begun.
            var result = new Lazy<TResult>(() => work(batch));
            if (pending.Count > 0)
                _ = Task.Run(() => result.Value);
            pending.Enqueue(result);
            if (pending.Count > 2 * Environment.ProcessorCount)
                yield return pending.Dequeue().Value;
        }

        while (pending.TryDequeue(out var result))
            yield return result.Value;
    }

    public static IEnumerable<TResult> MapEach<TItem, TResult>(IEnumerable<TItem> items, int batchSize, Func<TItem, TResult> work) =>
        Map(items.Chunk(batchSize), batch => Array.ConvertAll(batch, item => work(item))).SelectMany(results => results);
}
