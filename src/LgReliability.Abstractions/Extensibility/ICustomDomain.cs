namespace LgReliability.Extensibility;

/// <summary>Optional: a model that can be evaluated on other values than those it is fitted over.</summary>
public interface ICustomDomain
{
    /// <summary>
    /// Why these values, given by a user, make no distribution, naming the parameter and its allowed range; null if they do.
    /// It replaces the check against <see cref="IDistributionModel.Parameters"/>.
    /// </summary>
    string? FindFault(ParameterValues values);
}
