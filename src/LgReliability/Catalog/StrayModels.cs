using System.Composition;
using System.Reflection;
using System.Reflection.Emit;

namespace LgReliability.Catalog;

/// <summary>Finds the models that a plugin meant to export, and that MEF passes over in silence.</summary>
internal static class StrayModels
{
    private const string Cure = "write [Export(typeof(IDistributionModel))]";
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    /// <summary>What is wrong with the way that a type tries to export a model; or null.</summary>
    public static string? FindFault(Type type, List<Type> all, bool isPluginEmpty)
    {
        bool isBase = all.Exists(other => other.BaseType == type);
        MemberInfo[] members = [type, .. type.GetProperties(Declared), .. type.GetFields(Declared)];
        foreach (var member in members.Where(YieldsModel))
        {
            string name = member == type ? type.Name : $"{type.Name}.{member.Name}";
            if (member.GetCustomAttributesData().Any(attribute => IsOlderExport(attribute.AttributeType)))
                return $"{name} has the attribute of System.ComponentModel.Composition; take that of System.Composition, and {Cure}";
            if (member.IsDefined(typeof(ExportAttribute), inherit: false) && !CanExport(member) && !isBase)
                return $"{name} cannot be exported: MEF takes a class that is neither abstract nor generic, or a public instance property of one";
        }

        bool isForgotten =
            YieldsModel(type)
            && type is { IsClass: true, IsAbstract: false, ContainsGenericParameters: false }
            && !type.IsDefined(typeof(ExportAttribute), inherit: false)
            && !type.IsDefined(typeof(PartNotDiscoverableAttribute), inherit: false)
            && !isBase
            && (isPluginEmpty || !IsCreatedBy(all, type));
        return isForgotten ? $"{type.Name} is a model, but is not exported; {Cure}, or [PartNotDiscoverable] if that is meant" : null;
    }

    public static bool CanExport(MemberInfo member) =>
        member is Type or PropertyInfo { GetMethod: { IsPublic: true, IsStatic: false } }
        && (member as Type ?? member.ReflectedType) is { IsAbstract: false, ContainsGenericParameters: false };

    public static bool YieldsModel(MemberInfo member) =>
        typeof(IDistributionModel).IsAssignableFrom(member as Type ?? (member as PropertyInfo)?.PropertyType ?? ((FieldInfo)member).FieldType);

    private static bool IsOlderExport(Type? attribute) =>
        attribute is not null
        && (attribute.FullName == "System.ComponentModel.Composition.ExportAttribute" || IsOlderExport(attribute.BaseType));

    /// <summary>A model that other code of the plugin creates, such as the law on an edge, is a part of another and not forgotten.</summary>
    private static bool IsCreatedBy(List<Type> all, Type model)
    {
        byte[][] creations = Array.ConvertAll(
            model.GetConstructors(Declared),
            byte[] (constructor) => [(byte)OpCodes.Newobj.Value, .. BitConverter.GetBytes(constructor.MetadataToken)]
        );
        return all.SelectMany(type => type.GetMembers(Declared).OfType<MethodBase>())
            .Select(method => method.GetMethodBody()?.GetILAsByteArray())
            .Any(code => creations.Any(creation => code.AsSpan().IndexOf(creation) >= 0));
    }
}
