using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace LgReliability.ML;

/// <summary>
/// Only ML.NET's own transformers can write to a model file. So a <see cref="LifetimeTransformer"/> is saved as a chain of them
/// that scores the same: a constant column with its state, the group columns as text, one stateless mapping, and the user's names.
/// </summary>
internal sealed class StockChain
{
    private static readonly TransformerScope[] Scopes = [TransformerScope.Training, TransformerScope.Testing, TransformerScope.Scoring];

    private readonly MLContext _ml = new();
    private readonly List<ITransformer> _transformers = [];
    private IDataView _view;

    private StockChain(ScoringLayout layout) => _view = new SchemaOnlyView(layout);

    private TransformsCatalog Transforms => _ml.Transforms;

    public static ICanSaveModel For(Scorer scorer)
    {
        var layout = scorer.Layout;
        var chain = new StockChain(layout);
        chain.AddState(SavedState.Write(scorer));
        chain.Add(chain.Transforms.Conversion.ConvertType(PrivateColumn.Time, layout.TimeColumn, DataKind.Double));
        string[] labels = [.. layout.Groups.Select(chain.AddLabel)];
        chain.Add(chain.Transforms.Concatenate(PrivateColumn.Group, labels.Length > 0 ? labels : [PrivateColumn.State]));
        chain.Add(new ScoreMapping(), ScoreMapping.Contract);
        foreach (var output in layout.Outputs)
        {
            string source = PrivateColumn.Prefix + output.Kind;
            chain.Add(
                layout.IsSingle && !output.IsText
                    ? chain.Transforms.Conversion.ConvertType(output.Name, source, DataKind.Single)
                    : chain.Transforms.CopyColumns(output.Name, source)
            );
        }

        string[] scaffolding =
        [
            .. chain
                ._view.Schema.Select(column => column.Name)
                .Where(name => name.StartsWith(PrivateColumn.Prefix, StringComparison.Ordinal))
                .Distinct(),
        ];
        chain.Add(chain.Transforms.DropColumns(scaffolding));
        return new TransformerChain<ITransformer>([.. chain._transformers]);
    }

    /// <summary>Replaces each saved chain, at any depth, by the transformer that it stands for.</summary>
    public static ITransformer Restore(ITransformer loaded, ModelCatalog catalog)
    {
        if (loaded is not TransformerChain<ITransformer> chain)
            return loaded;
        if (chain.Take(2).ToArray() is [CustomMappingTransformer<NoColumns, StateKey> key, ValueMappingTransformer state])
        {
            var row = state.Transform(key.Transform(new MLContext().Data.LoadFromEnumerable([new Cell<int>()])));
            var (fits, layout) = SavedState.Read(row.GetColumn<string>(PrivateColumn.State).Single(), catalog);
            return new LifetimeTransformer(fits, layout);
        }

        TransformerScope ScopeOf(ITransformer link) =>
            Scopes.Where(scope => chain.GetModelFor(scope).Contains(link)).Aggregate(TransformerScope.None, (all, one) => all | one);
        return new TransformerChain<ITransformer>([.. chain.Select(link => Restore(link, catalog))], [.. chain.Select(ScopeOf)]);
    }

    private void AddState(string state)
    {
        Add(new StateKeyMapping(), StateKeyMapping.Contract);
        Add(Transforms.Conversion.MapValue(PrivateColumn.State, [KeyValuePair.Create(1, state)], PrivateColumn.Key));
    }

    /// <summary>Adds a group column as text, and returns its name.</summary>
    private string AddLabel(GroupColumn group, int index)
    {
        Add(
            group.HasKeyValues
                ? Transforms.Conversion.MapKeyToValue(PrivateColumn.Value, group.Name)
                : Transforms.CopyColumns(PrivateColumn.Value, group.Name)
        );
        if (group.Kind is LabelKind.Signed or LabelKind.Unsigned)
            Add(
                Transforms.Conversion.ConvertType(
                    PrivateColumn.Value,
                    outputKind: group.Kind == LabelKind.Signed ? DataKind.Int64 : DataKind.UInt64
                )
            );

        string contract = PrivateColumn.Prefix + group.Kind;
        switch (group.Kind)
        {
            case LabelKind.Signed:
                Add(new SignedLabel(), contract);
                break;
            case LabelKind.Unsigned:
                Add(new UnsignedLabel(), contract);
                break;
            case LabelKind.Single:
                Add(new SingleLabel(), contract);
                break;
            case LabelKind.Double:
                Add(new DoubleLabel(), contract);
                break;
            case LabelKind.Boolean:
                Add(new BooleanLabel(), contract);
                break;
        }

        if (group.IsKey)
        {
            Add(Transforms.Conversion.ConvertType(PrivateColumn.Key, group.Name, DataKind.UInt64));
            Add(new MissingKeyMapping(), MissingKeyMapping.Contract);
        }

        string name = $"{PrivateColumn.Group}{index}";
        Add(Transforms.CopyColumns(name, PrivateColumn.Value));
        return name;
    }

    private void Add<TInput, TOutput>(CustomMappingFactory<TInput, TOutput> mapping, string contract)
        where TInput : class, new()
        where TOutput : class, new() => Add(Transforms.CustomMapping(mapping.GetMapping(), contract));

    private void Add(IEstimator<ITransformer> estimator)
    {
        var transformer = estimator.Fit(_view);
        _transformers.Add(transformer);
        _view = transformer.Transform(_view);
    }
}
