using LgReliability.Distributions;
using LgReliability.Extensibility;
using LgReliability.Fitting;
using static System.FormattableString;

namespace LgReliability.Derivation;

/// <summary>
/// A model built from others, whichever contract they were written to. Its parameters are theirs, and then any of its own.
/// It has their edges and their spikes.
/// </summary>
internal abstract class DerivedModel
    : IFormulaModel,
        IHasEdges,
        IHasSubmodels,
        IUnboundedLikelihood,
        IClosedForms,
        ICustomDomain,
        IComposedLaw,
        IGuidedSearch
{
    private Edge[]? _edges;

    protected DerivedModel(string prefix, string title, IDistributionModel[] models, Parameter? own)
    {
        (Name, Title) = (string.Join(':', models.Select(model => model.Name).Prepend(prefix)), title);
        List<Parameter> parameters = [];
        void Add(Parameter parameter, string name)
        {
            string unique = name;
            for (int copy = 2; parameters.Exists(known => known.Name.Equals(unique, StringComparison.OrdinalIgnoreCase)); copy++)
                unique = Invariant($"{name}{copy}");
            parameters.Add(Parameter.Between(unique, parameter.Lower, parameter.Upper));
        }

        Parts = new Part[models.Length];
        foreach (var (i, model) in models.Index())
        {
            Parts[i] = new(model, parameters.Count..(parameters.Count + model.Parameters.Count));
            foreach (var parameter in model.Parameters)
                Add(parameter, models.Length == 1 ? parameter.Name : Invariant($"{parameter.Name}{i + 1}"));
        }

        if (own is not null)
            Add(own, own.Name);
        Parameters = parameters;
    }

    public string Name { get; protected init; }

    public string Title { get; }

    public IReadOnlyList<Parameter> Parameters { get; protected init; }

    /// <summary>The edges of its edges are listed too, since a saved fit names just one.</summary>
    public IReadOnlyList<Edge> Edges => _edges ??= [.. NearestEdges().SelectMany(WithThoseBeyond).DistinctBy(edge => edge.Law.Name)];

    public virtual IReadOnlyList<Submodel> Submodels => [];

    public virtual bool? HasFreeScale => Array.TrueForAll(Parts, part => TimeScale.IsFree(part.Model));

    /// <summary>Whether a parameter that is a time, or a rate, is held at a value. No stretch of life could leave it there.</summary>
    public virtual bool FixesTime => Array.Exists(Parts, part => part.Model is DerivedModel { FixesTime: true });

    public bool HasTwoParts => Parts is [_, _] or [{ Model: DerivedModel { HasTwoParts: true } }];

    protected Part[] Parts { get; }

    /// <summary>The first part, which is mostly the only one.</summary>
    protected Part Base => Parts[0];

    /// <summary>The name of the last parameter, which is the model's own if it has one.</summary>
    protected string OwnName => Parameters[^1].Name;

    public abstract T LogSurvival<T>(T time, ParameterValues<T> values)
        where T : IReal<T>;

    public abstract T LogHazard<T>(T time, ParameterValues<T> values)
        where T : IReal<T>;

    public abstract IEnumerable<double[]> StartingValues(LifetimeSample sample);

    public virtual double? InverseCumulativeHazard(double cumulativeHazard, ParameterValues values) => null;

    public virtual double? Evaluate(Quantity quantity, ReadOnlySpan<double> arguments, ParameterValues values) => null;

    public double LogShareNeverFailing(ParameterValues values) => LogSurvival(double.PositiveInfinity, PlainReal.Of(values)).Value;

    public virtual double Onset(ParameterValues values) => Lives(values).Min(life => life.Onset);

    public virtual LifetimeDistribution? AfterOnset(ParameterValues values) => null;

    public virtual IEnumerable<double> Marks(ParameterValues values, Func<LifetimeDistribution, IEnumerable<double>> ofPart) =>
        Lives(values).SelectMany(ofPart);

    /// <summary>By default the parts' hazards add up.</summary>
    public virtual double HazardOver(double age, double wait, ParameterValues values) =>
        Lives(values).Sum(life => life.HazardOver(age, wait));

    public virtual bool IsSpike(LifetimeSample sample, ParameterValues values) =>
        Array.Exists(Parts, part => part.Model is IUnboundedLikelihood)
        && Lives(values).Any(life => (life.Model as IUnboundedLikelihood)?.IsSpike(SeenByParts(sample, values), life.Values) == true);

    /// <summary>The parts keep their own domains. A fit on an edge shows the model's own parameter at a bound, which is allowed.</summary>
    public virtual string? FindFault(ParameterValues values)
    {
        if (Lives(values).Select(life => life.FindFault()).FirstOrDefault(fault => fault is not null) is { } inPart)
            return inPart;
        var (own, value) = (Parameters[^1], values.Values[^1]);
        return Parts[^1].Range.End.Value >= Parameters.Count || own.Contains(value) || IsOnOwnEdge(value)
            ? null
            : Invariant($"{own.Name} is {value}, but the allowed range is {own}");
    }

    public virtual string? FindObstacle(LifetimeSample sample) =>
        Parts.Select(part => (part.Model as DerivedModel)?.FindObstacle(sample)).FirstOrDefault(obstacle => obstacle is not null);

    public virtual bool LeavesAllOpen(Edge edge) => false;

    public List<Summit> FindAll(LifetimeSample sample, CancellationToken cancellationToken) => Search(new(sample, cancellationToken));

    public virtual List<Summit> Search(Scout scout) => [.. scout.OnEdges(Edges), .. scout.Climb(this, Starts(scout))];

    /// <summary>Coordinates to climb from, found by fitting the parts.</summary>
    public abstract IEnumerable<double[]> Starts(Scout scout);

    /// <summary>The same law with the parameter fixed inside its part, which keeps the search and the edges; or null.</summary>
    public virtual DerivedModel? WithFixed(int index, double value)
    {
        int owner = Array.FindIndex(Parts, part => index < part.Range.End.Value);
        if (owner < 0 || Parts[owner] is not { Model: { Parameters.Count: > 1 } model, Range.Start.Value: var start })
            return null;
        return With([.. Parts.Select((part, i) => i == owner ? new FixedModel(model, index - start, value) : part.Model)]);
    }

    /// <summary>The edges on which the derivation itself falls away.</summary>
    protected abstract IEnumerable<Edge> OwnEdges();

    /// <summary>The same derivation of other parts; null if it does not pass their edges on.</summary>
    protected abstract DerivedModel? With(IDistributionModel[] parts);

    protected virtual bool IsOnOwnEdge(double value) => false;

    protected virtual LifetimeDistribution[] Lives(ParameterValues values) => Array.ConvertAll(Parts, part => part.Life(values));

    /// <summary>The sample on the parts' clock.</summary>
    protected virtual LifetimeSample SeenByParts(LifetimeSample sample, ParameterValues values) => sample;

    private static IEnumerable<Edge> EdgesOf(IDistributionModel model) => (model as IHasEdges)?.Edges ?? [];

    private static IEnumerable<Edge> WithThoseBeyond(Edge near) =>
        EdgesOf(near.Law)
            .Select(far =>
                new Edge(far.Law, $"{near.Description}, and then {far.Description}", (values, depth) => Through(near, far, values, depth))
            )
            .Prepend(near);

    /// <summary>The near edge is approached from finite values, and what the far one moves is then taken to its limit.</summary>
    private static double[] Through(Edge near, Edge far, ParameterValues values, double depth) =>
        Limits.At(depth, finite => near.Approach(ParameterValues.FromCoordinates(near.Law, far.Approach(values, finite)), finite));

    private IEnumerable<Edge> NearestEdges() =>
        OwnEdges().Concat(Parts.SelectMany((part, i) => EdgesOf(part.Model).Select(edge => Lift(i, edge)))).OfType<Edge>();

    private Edge? Lift(int index, Edge edge)
    {
        if (With([.. Parts.Select((part, i) => i == index ? edge.Law : part.Model)]) is not { } law)
            return null;
        int start = Parts[index].Range.Start.Value;
        var inLaw = new Part(edge.Law, start..(start + edge.Law.Parameters.Count));
        return new(
            law,
            Invariant($"{(Parts.Length == 1 ? "" : $"of part {index + 1}, ")}{edge.Description}"),
            (values, depth) =>
                [
                    .. values.Coordinates[..start],
                    .. edge.Approach(inLaw.Life(values).Values, depth),
                    .. values.Coordinates[inLaw.Range.End..],
                ]
        );
    }
}
