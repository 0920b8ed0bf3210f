using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace LgReliability.ML;

/// <summary>Finds the links of each <see cref="StockChain"/> in a model, at any depth and among any others, and puts its transformer there.</summary>
internal static class ChainRestorer
{
    private static readonly TransformerScope[] Scopes = [TransformerScope.Training, TransformerScope.Testing, TransformerScope.Scoring];

    public static ITransformer Restore(ITransformer model, ModelCatalog catalog)
    {
        if (!model.GetType().IsGenericType || model.GetType().GetGenericTypeDefinition() != typeof(TransformerChain<>))
            return model;
        ITransformer[] links = [.. (IEnumerable<ITransformer>)model];
        var scopes = ScopesOf(model, links);
        List<(ITransformer Link, TransformerScope Scope)> restored = [];
        for (int i = 0; i < links.Length;)
        {
            int length = SavedLength(links[i..]);
            var link = length == 0 ? Restore(links[i], catalog) : Read(links[i], links[i + 1], catalog);
            if (length == links.Length)
                return link;
            restored.Add((link, scopes[i]));
            i += Math.Max(length, 1);
        }

        return restored.Select(item => item.Link).SequenceEqual(links)
            ? model
            : new TransformerChain<ITransformer>(restored.Select(item => item.Link), restored.Select(item => item.Scope));
    }

    /// <summary>How many of the first links are one saved transformer, which ends where it drops its private columns; 0 if none.</summary>
    private static int SavedLength(ITransformer[] links) =>
        links is [CustomMappingTransformer<NoColumns, StateKey>, ValueMappingTransformer, ..]
            ? Array.FindIndex(links, link => link is ColumnSelectingTransformer) + 1
            : 0;

    private static LifetimeTransformer Read(ITransformer key, ITransformer state, ModelCatalog catalog)
    {
        var row = state.Transform(key.Transform(new MLContext().Data.LoadFromEnumerable([new Cell<int>()])));
        var (fits, layout) = SavedState.Read(row.GetColumn<string>(PrivateColumn.State).Single(), catalog);
        return new LifetimeTransformer(fits, layout);
    }

    /// <summary>A chain tells its scopes only by filtering, and chains that end in different types share no public interface for that.</summary>
    private static TransformerScope[] ScopesOf(ITransformer chain, ITransformer[] links)
    {
        var filter = chain
            .GetType()
            .GetMethod(nameof(TransformerChain<>.GetModelFor))!
            .CreateDelegate<Func<TransformerScope, TransformerChain<ITransformer>>>(chain);
        return Array.ConvertAll(links, link =>
            Scopes.Where(scope => filter(scope).Contains(link)).Aggregate(TransformerScope.None, (all, one) => all | one)
        );
    }
}
