namespace LgReliability.Distributions;

/// <summary>A model built from others. Its law can have a threshold, several humps, or units that never fail. No plugin's has.</summary>
internal interface IComposedLaw
{
    /// <summary>Whether its parameters can absorb a change of the unit of time; null where only a trial can tell.</summary>
    bool? HasFreeScale { get; }

    /// <summary>ln S(∞).</summary>
    double LogShareNeverFailing(ParameterValues values);

    /// <summary>The age before which nothing fails.</summary>
    double Onset(ParameterValues values);

    /// <summary>The law of the wait from the onset, where that is one of the parts. Ages next to an onset keep few of its digits.</summary>
    LifetimeDistribution? AfterOnset(ParameterValues values);

    /// <summary>The ages that mark out each part, on the clock of the whole.</summary>
    IEnumerable<double> Marks(ParameterValues values, Func<LifetimeDistribution, IEnumerable<double>> ofPart);

    /// <summary>H(age + wait) − H(age), from those of the parts, so that it does not cancel.</summary>
    double HazardOver(double age, double wait, ParameterValues values);
}
