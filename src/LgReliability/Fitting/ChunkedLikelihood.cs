using LgReliability.Extensibility;
using LgReliability.Numerics;

namespace LgReliability.Fitting;

/// <summary>A large sample's log-likelihood on all cores. The chunks have a fixed size and are added in order, so the thread count changes no digit.</summary>
internal sealed class ChunkedLikelihood : ILogLikelihood
{
    public const int ChunkRows = 1 << 15;

    private readonly IDistributionModel _model;
    private readonly LifetimeSample _sample;
    private readonly ILogLikelihood?[] _chunks;
    private readonly double[][] _results;

    public ChunkedLikelihood(IDistributionModel model, LifetimeSample sample)
    {
        (_model, _sample) = (model, sample);
        int size = model.Parameters.Count;
        _chunks = new ILogLikelihood?[(sample.RowCount - 1) / ChunkRows + 1];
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
            var chunk = _chunks[i] ?? Likelihoods.ForOneThread(_model, Chunk(i));
            _results[i][0] = chunk.Evaluate(point, _results[i].AsSpan(1, wanted), _results[i].AsSpan(1 + wanted, wanted * wanted));
            if (KeepsChunks)
                _chunks[i] = chunk;
            else
                chunk.Dispose();
        });

        Span<double> total = stackalloc double[1 + wanted + wanted * wanted];
        foreach (double[] result in _results)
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

    /// <summary>The same share of every kind of row.</summary>
    private LifetimeSample Chunk(int index)
    {
        Range Share(int length) => (int)((long)length * index / _chunks.Length)..(int)((long)length * (index + 1) / _chunks.Length);
        CountedTimes Part(CountedTimes rows) => rows[Share(rows.Length)];
        return new(
            Part(_sample.Failures),
            Part(_sample.Running),
            Part(_sample.Entries),
            _sample.IntervalMemory[Share(_sample.Intervals.Length)]
        );
    }
}
