using System.Collections;

namespace LgReliability.Cli;

/// <summary>
/// A sequence in batches that are worked out on all cores and come back in order, with only a few in memory. All steps on a batch run
/// together on one thread, so that what passes between them dies young.
/// </summary>
/// <param name="batches">They are taken on the caller's thread, and each is gone through on any.</param>
internal sealed class Batched<T>(IEnumerable<IEnumerable<T>> batches) : IEnumerable<T>
{
    public Batched<TResult> Select<TResult>(Func<T, TResult> step) => new(batches.Select(batch => batch.Select(step)));

    public Batched<TResult> SelectMany<TResult>(Func<T, IEnumerable<TResult>> step) => new(batches.Select(batch => batch.SelectMany(step)));

    /// <summary>One result for each batch. A single batch starts no other thread.</summary>
    public IEnumerable<TResult> Each<TResult>(Func<IEnumerable<T>, TResult> work)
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

    public IEnumerator<T> GetEnumerator() => Each(batch => batch.ToList()).SelectMany(items => items).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();
}

internal static class Batched
{
    /// <summary>A sequence that has batches keeps them.</summary>
    public static Batched<T> InBatches<T>(this IEnumerable<T> items, int size) => items as Batched<T> ?? new(items.Chunk(size));

    /// <summary>The positions of a fleet's groups, in batches that show the progress.</summary>
    public static Batched<int> OfGroups(int count, Terminal terminal, string activity)
    {
        int size = Math.Clamp(count / 64, 1, 256);
        IEnumerable<IEnumerable<int>> Runs()
        {
            for (int first = 0; first < count; first += size)
            {
                terminal.Advance(activity, (double)first / count);
                yield return Enumerable.Range(first, Math.Min(size, count - first));
            }
        }

        return new(Runs());
    }
}
