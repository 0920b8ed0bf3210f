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
    private readonly MLContext _ml = new();
    private readonly List<ITransformer> _transformers = [];
    private IDataView _view;

    private StockChain(Scorer scorer) => _view = new SchemaOnlyView(scorer.Layout, scorer.Conditions);

    private TransformsCatalog Transforms => _ml.Transforms;

    public static ICanSaveModel For(Scorer scorer)
    {
        var layout = scorer.Layout;
        var chain = new StockChain(scorer);
        chain.AddState(SavedState.Write(scorer));
        chain.Add(chain.Transforms.Conversion.ConvertType(PrivateColumn.Time, layout.TimeColumn, DataKind.Double));
        string[] labels = [.. layout.Groups.Select(chain.AddLabel)];
        chain.Add(chain.Transforms.Concatenate(PrivateColumn.Group, labels.Length > 0 ? labels : [PrivateColumn.State]));
        if (scorer.Fits.Covariates.Count > 0 || Array.Exists(layout.Outputs, output => output.Kind == OutputKind.MedianLife))
            chain.AddRegression(scorer.Conditions);
        else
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

    private void AddState(string state)
    {
        Add(new StateKeyMapping(), StateKeyMapping.Contract);
        Add(Transforms.Conversion.MapValue(PrivateColumn.State, [KeyValuePair.Create(1, state)], PrivateColumn.Key));
    }

    private void AddRegression(ConditionColumns conditions)
    {
        List<string> numbers = [PrivateColumn.Time],
            levels = [PrivateColumn.State];
        foreach (var (_, name) in conditions.Roles)
        {
            if (_view.Schema[name].Type is TextDataViewType)
            {
                levels.Add(name);
                continue;
            }

            numbers.Add($"{PrivateColumn.Numbers}{numbers.Count}");
            Add(Transforms.Conversion.ConvertType(numbers[^1], name, DataKind.Double));
        }

        Add(Transforms.Concatenate(PrivateColumn.Numbers, [.. numbers]));
        Add(Transforms.Concatenate(PrivateColumn.Levels, [.. levels]));
        Add(new RegressionMapping(), RegressionMapping.Contract);
    }

    /// <summary>Adds a group column as text, and returns its name.</summary>
    private string AddLabel(GroupColumn group, int index)
    {
        // A wrong type fails in the first link that reads it, and only a stock one names the user's column. These checks are never computed.
        if (group.HasKeyValues)
            Add(Transforms.Conversion.MapKeyToVector(PrivateColumn.Check, group.Name));
        else if (group.Kind is not (LabelKind.Signed or LabelKind.Unsigned))
            AddTypeCheck(group);

        string source = group.Name;
        if (group.HasKeyValues)
            Add(Transforms.Conversion.MapKeyToValue(source = PrivateColumn.Value, group.Name));
        Add(
            group.Kind is LabelKind.Signed or LabelKind.Unsigned
                ? Transforms.Conversion.ConvertType(PrivateColumn.Value, source, group.DataKind)
                : Transforms.CopyColumns(PrivateColumn.Value, source)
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

    /// <summary>Joins the column to one of the right type.</summary>
    private void AddTypeCheck(GroupColumn group)
    {
        Add(Transforms.Conversion.ConvertType(PrivateColumn.Check, PrivateColumn.State, group.DataKind));
        Add(Transforms.Concatenate(PrivateColumn.Check, PrivateColumn.Check, group.Name));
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
