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

    /// <summary>Items are taken one by one. Parallel.For takes up to 16 at once, which leaves the other cores idle at the end.</summary>
    private static void InParallel(int count, Action<int> body, int maximumThreads)
    {
        int taken = -1;
        try
        {
            Parallel.For(0, Math.Min(count, maximumThreads < 0 ? Environment.ProcessorCount : maximumThreads), (_, loop) =>
            {
                for (int i; !loop.IsExceptional && (i = Interlocked.Increment(ref taken)) < count;)
                    body(i);
            });
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }
}
