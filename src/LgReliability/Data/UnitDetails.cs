namespace LgReliability;

/// <summary>What a record says about its units besides their lifetime.</summary>
public readonly record struct UnitDetails
{
    /// <summary>Whether a unit without a failure has left service. It informs the fit, but cannot fail in a forecast.</summary>
    public bool IsRetired { get; init; }

    /// <summary>When the unit was new. Where every row of a fleet with a <see cref="Fleet.Unit"/> has one, a backtest can cut on dates.</summary>
    public DateTime? Start { get; init; }

    /// <summary>What the unit failed of. Either every failure has a mode, or none has. That of a running unit is ignored.</summary>
    public string? Mode { get; init; }

    /// <summary>Right truncation: the unit is in the records only because it failed by this age. Null if it is there anyway.</summary>
    public double? SeenBy { get; init; }

    /// <summary>One value for each of <see cref="FleetBuilder.Covariates"/>. They are copied, so one array can serve every row.</summary>
    public CovariateValue[]? Conditions { get; init; }
}
