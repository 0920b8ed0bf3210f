using System.Composition;
using System.Composition.Hosting;
using System.Reflection;
using LgReliability.Distributions;

namespace LgReliability.Catalog;

/// <summary>Asks MEF for the models that one assembly exports.</summary>
internal static class MefDiscovery
{
    public static List<IDistributionModel> Export(Assembly assembly, Action<string> report)
    {
        var parts = LoadableTypes(assembly, report).FindAll(type => IsPart(type, report));
        var modelParts = parts.FindAll(typeof(IDistributionModel).IsAssignableFrom);
        List<IDistributionModel> models = [];
        foreach (var part in modelParts)
        {
            // One throwing constructor aborts a whole container, so each model has its own, with the other parts for it to import.
            try
            {
                var container = new ContainerConfiguration().WithParts(parts.Except(modelParts)).WithPart(part).CreateContainer();
                int before = models.Count;
                models.AddRange(container.GetExports<IDistributionModel>());
                if (models.Count == before)
                    report($"{part.Name} is not exported as the contract; write [Export(typeof(IDistributionModel))]");
            }
            catch (Exception failure) when (ModelFailure.Is(failure))
            {
                var cause = failure.GetBaseException();
                report($"{part.Name} could not be created: {cause.GetType().Name}: {cause.Message.Trim()}");
            }
        }

        return models;
    }

    private static bool IsPart(Type type, Action<string> report)
    {
        try
        {
            return type is { IsClass: true, IsAbstract: false } && type.IsDefined(typeof(ExportAttribute), inherit: false);
        }
        catch (Exception failure) when (failure is IOException or TypeLoadException or BadImageFormatException)
        {
            report($"the attributes of {type.Name} could not be read: {failure.Message.Trim()}");
            return false;
        }
    }

    private static List<Type> LoadableTypes(Assembly assembly, Action<string> report)
    {
        try
        {
            return [.. assembly.GetTypes()];
        }
        catch (ReflectionTypeLoadException failure)
        {
            foreach (string cause in failure.LoaderExceptions.OfType<Exception>().Select(inner => inner.Message.Trim()).Distinct())
                report($"a type could not be loaded: {cause}");
            return [.. failure.Types.OfType<Type>()];
        }
    }
}
