namespace LgReliability.Cli;

/// <summary>The results of lgrel curve with failure modes: each one's Aalen-Johansen incidence.</summary>
internal sealed class IncidenceOutput(Fleet fleet, double level, double[] ages, Terminal terminal)
{
    public static readonly string[] StepColumns =
    [
        "group", "mode", "estimator", "time", "incidence", "standardError", "lower", "upper", "survival", "atRisk", "failures",
    ];

    public static readonly string[] SummaryColumns = ["group", "mode", "at", "incidence", "standardError", "lower", "upper"];

    private readonly List<(string? Group, string Mode, IncidenceCurve Curve)> _curves =
    [
        .. fleet.Names.SelectMany((group, i) =>
            fleet.Modes.Keys.Zip(
                IncidenceCurve.Estimate(fleet.Modes.Values.Select(rows => rows[i].Sample), level, terminal.Stopping),
                (mode, curve) => (group, mode, curve)
            )
        ),
    ];

    public IEnumerable<object?[]> Steps() =>
        from one in _curves
        from step in one.Curve.Steps
        select new object?[]
        {
            one.Group, one.Mode, "aalen-johansen", step.Time, step.Incidence, step.StandardError, step.Lower, step.Upper,
            step.Survival, step.AtRisk, step.Failures,
        };

    /// <summary>Each incidence at the ages that were asked for, or else where the data end.</summary>
    public IEnumerable<object?[]> Summary() =>
        from one in _curves
        from age in ages.DefaultIfEmpty(one.Curve.LastAge)
        let value = one.Curve.IncidenceInterval(age)
        select new object?[] { one.Group, one.Mode, age, value.Estimate, value.StandardError, value.Lower, value.Upper };
}
