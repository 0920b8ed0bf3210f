using LgReliability.Derivation;
using LgReliability.Extensibility;
using LgReliability.Fitting;

namespace LgReliability.Regression;

/// <summary>One group's rows and design, which all models share, and the search for a model's summits on them.</summary>
internal sealed class RegressionProblem
{
    private const string NoSpread =
        "the covariates can explain every age exactly, so the data show no spread: use fewer terms, or a model of one parameter";

    private const int ScoutRows = 2048;
    private const int MostRounds = 3;

    /// <summary>A summit this far below the best is neither the estimate nor within any of its intervals.</summary>
    private const double ContenderMargin = 10;

    /// <summary>The scout may lack a rare level altogether, and this keeps its coefficient finite.</summary>
    private const double ScoutPenalty = 1;

    private readonly Lazy<double[]> _firstCoefficients;

    public RegressionProblem(RegressionRows rows, Design design, double penalty)
    {
        (Rows, Design, Penalty) = (rows, design, penalty);
        Scout = rows.Thinned(ScoutRows + 20 * design.Columns.Length);
        _firstCoefficients = new(() =>
            design.Columns.Length > 0
            && Pilot.Climb(Scout, design, PenaltyOn(Scout), CancellationToken.None) is { Ending: Ending.Maximum } top
                ? top.Coordinates[1..]
                : new double[design.Columns.Length]
        );
    }

    public RegressionRows Rows { get; }

    /// <summary>The rows on which summits are looked for: all, unless they are many. No estimate is taken from fewer.</summary>
    public RegressionRows Scout { get; }

    public Design Design { get; }

    public double Penalty { get; }

    public ILogLikelihood Likelihood(JointModel model, CancellationToken cancellationToken = default) =>
        RegressionLikelihood.For(model.Baseline, Rows, Design, Penalty, cancellationToken);

    /// <summary>Each row's clock speed under these coefficients, against that at the centre.</summary>
    public Func<int, double> Speeds(double[] coefficients)
    {
        var table = Rows.Table;
        int[] levels = Array.ConvertAll(Design.Columns, column =>
            column.Level is null ? -1 : Array.IndexOf(table.Levels[column.Source], column.Level)
        );
        return row =>
        {
            var x = table.X(row);
            double logStretch = 0;
            for (int j = 0; j < levels.Length; j++)
            {
                var column = Design.Columns[j];
                double value = levels[j] < 0 ? x[column.Source] : Convert.ToInt32(x[column.Source] == levels[j]);
                logStretch += coefficients[j] * (value - column.Centre) / column.Spread;
            }

            return Math.Exp(-Math.Clamp(logStretch, -300, 300));
        };
    }

    public Func<double[], bool>? SpikeTest(JointModel model) =>
        model.Baseline is IUnboundedLikelihood
            ? point => SummitSearch.SpikeTest(model.Baseline, Scout.Carried(Speeds(point[model.Own..])))?.Invoke(point[..model.Own]) == true
            : null;

    /// <summary>
    /// The summits, the best first. The model's own search runs on the ages carried to the centre, and each summit that it finds is then
    /// climbed together with the coefficients. That is done again from the new coefficients, until it finds nothing higher.
    /// </summary>
    public List<Summit> FindSummits(JointModel model, CancellationToken cancellationToken)
    {
        List<Summit> summits = [];
        double[] coefficients = _firstCoefficients.Value;
        Summit? best = null;
        for (int round = 0; round < (coefficients.Length > 0 ? MostRounds : 1); round++)
        {
            summits.AddRange(Search(model, Scout, coefficients, cancellationToken));
            var (before, now) = (best, best = SummitSearch.Choose(model.Baseline, summits));
            bool isProper = now is not null && SummitSearch.IsProper(model.Baseline, now);
            if (before is not null && SummitSearch.IsProper(model.Baseline, before) == isProper && !(now!.Height > before.Height + 1e-6))
                break;
            coefficients = isProper ? now!.Coordinates[^coefficients.Length..] : new double[coefficients.Length];
        }

        if (
            summits.FindAll(summit => summit.Ending != Ending.Undefined).MaxBy(summit => summit.Height) is { } highest
            && LeavesNoSpread(model, highest)
        )
            return [highest with { Ending = Ending.Spike, Reason = NoSpread }];
        summits = Distinct(model, summits);
        return Scout == Rows || summits.Count == 0
            ? summits
            : Distinct(
                model,
                [.. Contenders(model, summits, cancellationToken).SelectMany(rough => Polish(model, rough, cancellationToken))]
            );
    }

    private static Edge? Widened(JointModel model, Edge? edge) =>
        edge is null ? null : model.Edges.First(wide => wide.Law.Name == edge.Law.Name && wide.Description == edge.Description);

    /// <summary>The best, and then the other proper summits, each once.</summary>
    private static List<Summit> Distinct(JointModel model, List<Summit> summits)
    {
        List<Summit> kept = SummitSearch.Choose(model.Baseline, summits) is { } best ? [best] : [];
        foreach (var summit in summits.Where(summit => SummitSearch.IsProper(model.Baseline, summit)))
        {
            if (
                !kept.Exists(other =>
                    other.Edge == summit.Edge && Math.Abs(other.Height - summit.Height) < 1e-6 + 1e-12 * Math.Abs(summit.Height)
                )
            )
                kept.Add(summit);
        }

        return kept;
    }

    /// <summary>
    /// Where to climb all rows from. A scout settles the coefficients well enough, but may miss a summit that only all rows can tell from
    /// a plateau or an edge. So unless the model is plain, it is searched once more, on a summary of all ages carried to the centre.
    /// </summary>
    private List<Summit> Contenders(JointModel model, List<Summit> rough, CancellationToken cancellationToken)
    {
        var best = rough[0];
        if (
            Rows.Thinned(Math.Max(Rows.Length / 64, 4 * ScoutRows)) is var more
            && more != Rows
            && SummitSearch.IsProper(model.Baseline, best)
        )
            best = Climb(model, more, best.Edge, best.Coordinates, cancellationToken) is { Ending: Ending.Maximum or Ending.Plateau } top
                ? top
                : best;
        if (rough.Count == 1 && best.Ending == Ending.Maximum && model.Edges.Count == 0 && model.Baseline is not DerivedModel)
            return [best];

        double[] coefficients = SummitSearch.IsProper(model.Baseline, best)
            ? best.Coordinates[^Design.Columns.Length..]
            : _firstCoefficients.Value;
        var found = Distinct(model, SummitSearch.FindAll(model.Baseline, Rows.Summarized(Speeds(coefficients)), cancellationToken));
        return found is [var first, ..] && SummitSearch.IsProper(model.Baseline, first)
            ? found
                .FindAll(summit => summit.Height > first.Height - ContenderMargin)
                .ConvertAll(summit =>
                    summit with
                    {
                        Edge = Widened(model, summit.Edge),
                        Coordinates = [.. summit.Coordinates, .. coefficients],
                    }
                )
            : [best];
    }

    private IEnumerable<Summit> Search(JointModel model, RegressionRows rows, double[] coefficients, CancellationToken cancellationToken) =>
        from start in Distinct(model, SummitSearch.FindAll(model.Baseline, rows.Carried(Speeds(coefficients)), cancellationToken))
        let end = Climb(model, rows, Widened(model, start.Edge), [.. start.Coordinates, .. coefficients], cancellationToken)
        select end.Ending == Ending.Spike ? end with { Reason = start.Reason } : end;

    /// <summary>
    /// A row that the scout lacks can be impossible at its summit, as a failure before a threshold is. Then all rows are searched.
    /// </summary>
    private IEnumerable<Summit> Polish(JointModel model, Summit rough, CancellationToken cancellationToken) =>
        Climb(model, Rows, rough.Edge, rough.Coordinates, cancellationToken) is var top
        && top.Ending == Ending.Undefined
        && rough.Ending != Ending.Undefined
            ? Search(model, Rows, rough.Coordinates[^Design.Columns.Length..], cancellationToken).Append(top)
            : [top];

    /// <summary>Whether a climb has drawn all failures to one age that no unit has outlived. A shape then has no limit.</summary>
    private bool LeavesNoSpread(JointModel model, Summit end) =>
        model.Own > 1
        && end.Ending != Ending.Maximum
        && Scout.Carried(Speeds(end.Coordinates[^Design.Columns.Length..])) is var carried
        && carried.LastSeenWorking <= carried.FirstKnownFailure * (1 + 1e-4);

    private double PenaltyOn(RegressionRows rows) => rows == Rows ? Penalty : Math.Max(Penalty, ScoutPenalty);

    private Summit Climb(JointModel model, RegressionRows rows, Edge? edge, double[] start, CancellationToken cancellationToken)
    {
        var law = (JointModel?)edge?.Law ?? model;
        using var likelihood = RegressionLikelihood.For(law.Baseline, rows, Design, PenaltyOn(rows), cancellationToken);

        // The last step is taken in any case. Among many rows, one this short changes no curvature, and is not worth another pass.
        double tolerance =
            Scout == Rows ? 1e-13
            : rows == Rows ? 1e-12 * rows.Length
            : 1e-3;
        return Newton.Climb(likelihood, start, known: [], SpikeTest(law), tolerance: tolerance, cancellationToken: cancellationToken) with
        {
            Edge = edge,
        };
    }
}
