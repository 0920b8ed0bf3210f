using System.Composition;
using System.Composition.Hosting;
using System.Reflection;
using LgReliability.Distributions;

namespace LgReliability.Catalog;

/// <summary>Asks MEF for the models that one assembly exports.</summary>
internal static class MefDiscovery
{
    /// <summary>The contract name of the library's models that are found by name, but not listed. A host's container skips them.</summary>
    private const string OnRequest = "LgReliability.OnRequest";

    public static IEnumerable<IDistributionModel> ExportOnRequest(Assembly assembly) =>
        new ContainerConfiguration()
            .WithParts(assembly.GetTypes().Where(IsOnRequest))
            .CreateContainer()
            .GetExports<IDistributionModel>(OnRequest);

    public static List<IDistributionModel> Export(Assembly assembly, Action<string> report, bool seeksStrays = false)
    {
        var types = LoadableTypes(assembly, report);
        List<Type> parts = [],
            modelParts = [];
        types.RemoveAll(type => !Inspects(type, report, () => Sort(type, parts, modelParts)));
        List<IDistributionModel> models = [];
        foreach (var part in modelParts.Where(part => seeksStrays || !IsOnRequest(part)))
        {
            // One throwing constructor aborts a whole container, so each model has its own, with the other parts for it to import.
            try
            {
                var container = new ContainerConfiguration().WithParts(parts).WithPart(part).CreateContainer();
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

        foreach (var type in seeksStrays ? types : [])
        {
            Inspects(type, report, () =>
            {
                if (StrayModels.FindFault(type, types, isPluginEmpty: modelParts.Count == 0) is { } fault)
                    report(fault);
            });
        }

        return models;
    }

    private static bool IsOnRequest(Type type) =>
        type.GetCustomAttributes<ExportAttribute>(inherit: false).Any(export => export.ContractName == OnRequest);

    private static void Sort(Type type, List<Type> parts, List<Type> modelParts)
    {
        if (type is not { IsClass: true, IsAbstract: false })
            return;
        MemberInfo[] members = [type, .. type.GetProperties().Where(StrayModels.CanExport)];
        var exports = members.SelectMany(member =>
            member.GetCustomAttributes<ExportAttribute>(inherit: false).Select(export => (Member: member, export.ContractType))
        ).ToList();
        if (!exports.Exists(export => export.ContractType == typeof(IDistributionModel) || StrayModels.YieldsModel(export.Member)))
            parts.AddRange(exports.Count > 0 ? [type] : []);
        else if (!type.ContainsGenericParameters)
            modelParts.Add(type);
    }

    private static bool Inspects(Type type, Action<string> report, Action inspect)
    {
        try
        {
            inspect();
            return true;
        }
        catch (Exception failure) when (ModelFailure.Is(failure))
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
