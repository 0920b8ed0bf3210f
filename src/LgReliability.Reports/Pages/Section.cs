using LgReliability.Reports.Plots;

namespace LgReliability.Reports.Pages;

/// <summary>All that is said of the fleet, or of one group.</summary>
/// <param name="Scope">What it rests on, in a few words.</param>
/// <param name="Findings">Sentences, the main one first.</param>
/// <param name="Cautions">Sentences that limit them.</param>
/// <param name="Tables">Makes the numbers behind them.</param>
/// <param name="Figures">Drawn only as they are enumerated.</param>
internal sealed record Section(
    string Scope,
    IReadOnlyList<string> Findings,
    IReadOnlyList<string> Cautions,
    Func<Html> Tables,
    IEnumerable<Figure> Figures
);
