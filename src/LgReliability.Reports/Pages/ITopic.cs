namespace LgReliability.Reports.Pages;

/// <summary>One kind of result, such as fits or a forecast. It says what there is to say, and <see cref="Page"/> lays that out.</summary>
internal interface ITopic
{
    /// <summary>The page's title, which "of" and the source may follow.</summary>
    string Title { get; }

    /// <summary>Empty in a fleet without groups.</summary>
    IReadOnlyList<string> GroupNames { get; }

    /// <summary>Null where the fleet's section says all, as with one group.</summary>
    Overview? Overview { get; }

    /// <summary>The failures, past or to come, by which groups are chosen for plots; null for a group with nothing to plot.</summary>
    double? Failures(int group);

    Section OfFleet();

    Section OfGroup(int group);
}
