using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using LgReliability.Data;

namespace LgReliability.Regression;

/// <summary>
/// A few rows of a design matrix, column by column and small enough to stay in cache, with the products that a regression needs.
/// </summary>
internal sealed class DesignBlock : IDisposable
{
    /// <summary>Whole vectors, but no power of two, which would put all columns into the same few cache sets.</summary>
    public const int Rows = 248;

    private readonly CovariateTable _table;
    private readonly Recipe[] _recipes;
    private readonly double[] _memory;
    private int _padded;

    public DesignBlock(CovariateTable table, DesignColumn[] columns)
    {
        _table = table;
        _recipes = Array.ConvertAll(columns, column => new Recipe(
            column.Source,
            column.Level is null ? -1 : Array.IndexOf(table.Levels[column.Source], column.Level),
            column.Centre,
            1 / column.Spread
        ));

        // Three columns of zeros let the products go four at a time.
        _memory = ArrayPool<double>.Shared.Rent((columns.Length + 5) * Rows);
        _memory.AsSpan(0, (columns.Length + 5) * Rows).Clear();
    }

    /// <summary>The rows' counts times their weight, filled up with zeros to whole vectors.</summary>
    public Span<double> Weights => Column(_recipes.Length + 3);

    private Span<double> Scratch => Column(_recipes.Length + 4);

    public Span<double> Column(int index) => _memory.AsSpan(index * Rows, _padded);

    /// <summary>
    /// Rows lie far apart in memory, so four are fetched at a time. The last is repeated, without weight, up to whole vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Load(ReadOnlySpan<int> rows, double weight)
    {
        _padded = (rows.Length + 7) & -8;
        Span<double> weights = Weights;
        var recipes = _recipes;
        for (int r = 0; r < _padded; r += 4)
        {
            ref double a = ref Fetch(rows, r, weight, weights),
                b = ref Fetch(rows, r + 1, weight, weights),
                c = ref Fetch(rows, r + 2, weight, weights),
                d = ref Fetch(rows, r + 3, weight, weights);
            for (int j = 0; j < recipes.Length; j++)
            {
                int at = recipes[j].Source;
                Vector256.Create(Unsafe.Add(ref a, at), Unsafe.Add(ref b, at), Unsafe.Add(ref c, at), Unsafe.Add(ref d, at))
                    .StoreUnsafe(ref _memory[j * Rows + r]);
            }
        }

        for (int j = 0; j < recipes.Length; j++)
        {
            var (_, level, centre, scale) = recipes[j];
            foreach (ref var x in MemoryMarshal.Cast<double, Vector<double>>(Column(j)))
                x =
                    (
                        (level < 0 ? x : Vector.Equals<double>(x, new Vector<double>(level)) & Vector<double>.One)
                        - new Vector<double>(centre)
                    ) * scale;
        }
    }

    /// <summary>Writes each row's shift: the logarithm of its clock's speed, which is minus that of its stretch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Shifts(ReadOnlySpan<double> coefficients, Span<double> shifts)
    {
        for (int i = 0; i < _padded; i += Vector<double>.Count)
        {
            Vector<double> sum = default;
            for (int j = 0; j < coefficients.Length; j++)
                sum -= coefficients[j] * Vector.LoadUnsafe(ref _memory[j * Rows + i]);
            sum.CopyTo(shifts[i..]);
        }
    }

    /// <summary>Adds the inner product of a vector with each of the first columns, as many as there are sums.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddProducts(ReadOnlySpan<double> vector, Span<double> sums)
    {
        ref double factors = ref MemoryMarshal.GetReference(vector[.._padded]);
        for (int j = 0; j < sums.Length; j += 4)
        {
            Vector<double> a = default,
                b = default,
                c = default,
                d = default;
            ref double column = ref _memory[j * Rows];
            for (nuint i = 0; i < (nuint)_padded; i += (nuint)Vector<double>.Count)
            {
                var factor = Vector.LoadUnsafe(ref factors, i);
                a += factor * Vector.LoadUnsafe(ref column, i);
                b += factor * Vector.LoadUnsafe(ref column, i + Rows);
                c += factor * Vector.LoadUnsafe(ref column, i + 2 * Rows);
                d += factor * Vector.LoadUnsafe(ref column, i + 3 * Rows);
            }

            sums[j] += Vector.Sum(a);
            if (j + 1 < sums.Length)
                sums[j + 1] += Vector.Sum(b);
            if (j + 2 < sums.Length)
                sums[j + 2] += Vector.Sum(c);
            if (j + 3 < sums.Length)
                sums[j + 3] += Vector.Sum(d);
        }
    }

    /// <summary>Adds Z′ diag(weights) Z to the lower triangle of a matrix whose rows lie a stride apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddSquares(ReadOnlySpan<double> weights, Span<double> matrix, int stride)
    {
        for (int j = 0; j < _recipes.Length; j++)
        {
            Multiply(Column(j), weights, Scratch);
            AddProducts(Scratch, matrix.Slice(j * stride, j + 1));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Multiply(ReadOnlySpan<double> first, ReadOnlySpan<double> second, Span<double> product)
    {
        int i = 0;
        for (; i <= first.Length - Vector<double>.Count; i += Vector<double>.Count)
            (new Vector<double>(first[i..]) * new Vector<double>(second[i..])).CopyTo(product[i..]);
        for (; i < first.Length; i++)
            product[i] = first[i] * second[i];
    }

    public void Dispose() => ArrayPool<double>.Shared.Return(_memory);

    /// <summary>Writes a row's weight, and returns its first x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref double Fetch(ReadOnlySpan<int> rows, int place, double weight, Span<double> weights)
    {
        var (block, at) = _table.Find(rows[Math.Min(place, rows.Length - 1)]);
        weights[place] = place < rows.Length ? weight * block.Count(at) : 0;
        return ref block.X[at * _table.Covariates.Length];
    }

    private readonly record struct Recipe(int Source, int Level, double Centre, double Scale);
}
