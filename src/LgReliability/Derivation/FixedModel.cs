using LgReliability.Distributions;
using LgReliability.Extensibility;
using LgReliability.Fitting;
using static System.FormattableString;

namespace LgReliability.Derivation;

/// <summary>A model with one parameter held at a value. Its name says which, so that fits, files and reports show the assumption.</summary>
internal sealed class FixedModel : DerivedModel
{
    public const string Prefix = "fix";

    private readonly int _index;
    private readonly double _value;
    private readonly double _coordinate;

    /// <summary>The same law and coordinates, as <c>cure:fix:shape=2:weibull</c> is for <c>fix:shape=2:cure:weibull</c>.</summary>
    private readonly DerivedModel? _fixedInside;

    public FixedModel(IDistributionModel model, int index, double value)
        : base(
            Invariant($"{Prefix}:{model.Parameters[index].Name}={value}"),
            Invariant($"{model.Title} with {model.Parameters[index].Name} = {value}"),
            [model],
            own: null
        )
    {
        (_index, _value, _coordinate) = (index, value, model.Parameters[index].ToCoordinate(value));
        Parameters = Free([.. model.Parameters]);
        _fixedInside = (model as DerivedModel)?.WithFixed(index, value);
    }

    public override bool? HasFreeScale => null;

    public override bool FixesTime =>
        base.FixesTime || FixesThreshold || (TimeScale.StraightMove(Base.Model) is { } move ? move[_index] != 0 : LosesScale);

    private bool FixesThreshold =>
        Base.Model is DerivedModel && Base.Model.Parameters[_index].Name.StartsWith(ShiftedModel.Threshold, StringComparison.Ordinal);

    private bool LosesScale => TimeScale.IsFree(Base.Model) && !TimeScale.IsFree(this);

    /// <exception cref="ArgumentException">The model lacks the parameter or has no other, or the value is outside its domain.</exception>
    public static DerivedModel Of(IDistributionModel model, string name, double value)
    {
        if (model is ScreenedModel screened)
            return ScreenedModel.Of(Of(screened.Candidate, name, value));

        var parameters = model.Parameters;
        var (index, parameter) = parameters.Index().FirstOrDefault(one => one.Item.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        string? fault =
            parameter is null ? $"{model.Name} has no parameter '{name}'. It has: {string.Join(", ", parameters.Select(one => one.Name))}."
            : !parameter.Contains(value) ? Invariant($"{model.Name}: {parameter.Name} is {value}, but the allowed range is {parameter}.")
            : parameters.Count == 1 ? $"With {parameter.Name} fixed, {model.Name} has nothing left to fit."
            : parameter.Name.AsSpan().ContainsAny(":=, ") ? $"'{parameter.Name}' cannot be fixed, since it cannot stand in a model's name."
            : null;
        return fault is null ? new FixedModel(model, index, value) : throw new ArgumentException(fault);
    }

    public override T LogSurvival<T>(T time, ParameterValues<T> values) => Base.LogSurvival(time, Whole(values));

    public override T LogHazard<T>(T time, ParameterValues<T> values) => Base.LogHazard(time, Whole(values));

    public override IEnumerable<double[]> StartingValues(LifetimeSample sample) => Base.Model.StartingValues(sample).Select(Free);

    public override double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) =>
        Lives(values)[0].InverseCumulativeHazard(cumulativeHazard);

    public override double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) =>
        (Base.Model as IClosedForms)?.Evaluate(quantity, arguments, Lives(values)[0].Values);

    public override LifetimeDistribution? AfterOnset(ParameterValues values) => Lives(values)[0].AfterOnset;

    /// <summary>A free threshold starts before the first failure, so only a fixed one can be too late.</summary>
    public override string? FindObstacle(LifetimeSample sample) =>
        Base.Model is DerivedModel
        && Onset(ParameterValues.FromValues(this, StartingValues(sample).First())) is > 0 and var onset
        && onset >= sample.FirstKnownFailure
            ? (sample.IsOfRepairs ? "a system was repaired" : "a unit had failed")
                + Invariant($" by age {sample.FirstKnownFailure:G6}, which is not past the fixed threshold")
            : base.FindObstacle(sample);

    public override List<Summit> Search(Scout scout) => _fixedInside?.Search(scout) ?? base.Search(scout);

    /// <summary>A steep shape makes the model's own starts very unlikely, so there is one with lives as long as the longest.</summary>
    public override IEnumerable<double[]> Starts(Scout scout) =>
        scout
            .Guesses(Base.Model)
            .Concat((Base.Model as DerivedModel)?.Starts(scout) ?? [])
            .Concat(SummitSearch.StartingCoordinates(Base.Model, scout.Summary))
            .Append(SummitSearch.Around(Base.Model, scout.Sample.LongestTime))
            .Select(Free);

    public override DerivedModel? WithFixed(int index, double value) => _fixedInside?.WithFixed(index, value);

    protected override IEnumerable<Edge> OwnEdges() => _fixedInside?.Edges ?? [];

    /// <summary>The way to a plugin's edge may move the fixed parameter. A limit that is still open is found as a plateau.</summary>
    protected override DerivedModel? With(IDistributionModel[] parts) => null;

    protected override LifetimeDistribution[] Lives(ParameterValues values) =>
        [new(Base.Model, new ParameterValues([.. Whole(values.Values, _value), .. Whole(values.Coordinates, _coordinate)]))];

    private ParameterValues<T> Whole<T>(ParameterValues<T> values)
        where T : IReal<T> => new(Whole<T>(values.Values, _value), Whole<T>(values.Coordinates, _coordinate));

    private T[] Whole<T>(ReadOnlySpan<T> free, T held) => [.. free[.._index], held, .. free[_index..]];

    private T[] Free<T>(T[] whole) => [.. whole[.._index], .. whole[(_index + 1)..]];
}
