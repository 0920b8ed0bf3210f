using System.Runtime.ExceptionServices;

namespace LgReliability.Numerics;

/// <summary>A parallel loop that behaves like a plain one: it throws what its body threw, and one item starts no thread.</summary>
internal static class Workers
{
    public static void For(int count, Action<int> body, int maximumThreads = -1)
    {
        if (count > 1 && maximumThreads != 1)
        {
            InParallel(count, body, maximumThreads);
            return;
        }

        for (int i = 0; i < count; i++)
            body(i);
    }

    public static T[] Map<T>(int count, Func<int, T> make)
    {
        var results = new T[count];
        For(count, i => results[i] = make(i));
        return results;
    }

    /// <summary>One worker's equal part of some rows.</summary>
    public static Range Share(Range rows, int worker, int workers)
    {
        int Start(int of) => rows.Start.Value + (int)((long)(rows.End.Value - rows.Start.Value) * of / workers);
        return Start(worker)..Start(worker + 1);
    }

    private static void InParallel(int count, Action<int> body, int maximumThreads)
    {
        try
        {
            Parallel.For(
                0,
                count,
                new ParallelOptions { MaxDegreeOfParallelism = maximumThreads < 0 ? Environment.ProcessorCount : maximumThreads },
                body
            );
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}
