using LgReliability.Extensibility;
using LgReliability.Numerics;

namespace LgReliability.Fitting;

/// <summary>A large sample's log-likelihood on all cores. The chunks have a fixed size and are added in order, so the thread count changes no digit.</summary>
internal sealed class ChunkedLikelihood : ILogLikelihood
{
    public const int ChunkRows = 1 << 15;

    private readonly Func<Share, ILogLikelihood> _create;
    private readonly CancellationToken _cancellationToken;
    private readonly ILogLikelihood?[] _chunks;
    private readonly double[][] _results;

    /// <param name="rows">How many rows there are in all.</param>
    /// <param name="create">Makes the log-likelihood of one share of them.</param>
    /// <param name="size">The number of coordinates.</param>
    /// <param name="cancellationToken">Stops an evaluation between chunks.</param>
    public ChunkedLikelihood(int rows, Func<Share, ILogLikelihood> create, int size, CancellationToken cancellationToken)
    {
        (_create, _cancellationToken) = (create, cancellationToken);
        _chunks = new ILogLikelihood?[(rows - 1) / ChunkRows + 1];
        _results = Array.ConvertAll(_chunks, _ => new double[1 + size + size * size]);
    }

    /// <summary>Past this many chunks their prepared rows would outweigh the sample, so they are made afresh for each evaluation.</summary>
    private bool KeepsChunks => _chunks.Length <= 256;

    public double Evaluate(ReadOnlySpan<double> coordinates, Span<double> gradient, Span<double> hessian)
    {
        double[] point = coordinates.ToArray();
        int wanted = gradient.Length;
        Workers.For(_chunks.Length, i =>
        {
            _cancellationToken.ThrowIfCancellationRequested();
            var chunk = _chunks[i] ?? _create(new(i, _chunks.Length));
            _results[i][0] = chunk.Evaluate(point, _results[i].AsSpan(1, wanted), _results[i].AsSpan(1 + wanted, wanted * wanted));
            if (KeepsChunks)
                _chunks[i] = chunk;
            else
                chunk.Dispose();
        });

        var total = _results[0].AsSpan(0, 1 + wanted + wanted * wanted);
        foreach (double[] result in _results.AsSpan(1))
        {
            for (int m = 0; m < total.Length; m++)
                total[m] += result[m];
        }

        total.Slice(1, wanted).CopyTo(gradient);
        total[(1 + wanted)..].CopyTo(hessian);
        return total[0];
    }

    public void Dispose()
    {
        foreach (var chunk in _chunks)
            chunk?.Dispose();
    }

    /// <summary>One of so many equal parts.</summary>
    public readonly record struct Share(int Index, int Count)
    {
        public Range Of(int length) => (int)((long)length * Index / Count)..(int)((long)length * (Index + 1) / Count);

        /// <summary>The same share of every kind of row.</summary>
        public LifetimeSample Of(LifetimeSample sample) =>
            new(Of(sample.Failures), Of(sample.Running), Of(sample.Entries), Of(sample.IntervalMemory), Of(sample.Windows));

        private ReadOnlyMemory<Observation> Of(ReadOnlyMemory<Observation> rows) => rows[Of(rows.Length)];

        private CountedTimes Of(CountedTimes rows) => rows[Of(rows.Length)];
    }
}
