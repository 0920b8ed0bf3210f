namespace LgReliability.Forecasting;

/// <summary>A mean count in each window, as a function of the distribution that was fitted.</summary>
internal interface ICountToCome
{
    Cohorts Cohorts { get; }

    Windows Windows { get; }

    /// <summary>The count that its scale is relative to.</summary>
    double Capacity { get; }

    /// <summary>Each window's mean under another distribution, roughly, on the scale of a log hazard.</summary>
    /// <param name="other">The distribution.</param>
    /// <param name="windows">Its own, or the whole horizon as one period.</param>
    double[] OnScale(LifetimeDistribution other, Windows windows);
}
