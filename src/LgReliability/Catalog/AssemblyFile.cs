using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;

namespace LgReliability.Catalog;

/// <summary>What a DLL's metadata says, read without loading it.</summary>
/// <param name="Path">The file.</param>
/// <param name="Name">The assembly's simple name.</param>
/// <param name="References">The assemblies that it refers to.</param>
/// <param name="DeclaresContract">Whether it has an <see cref="IDistributionModel"/> of its own.</param>
/// <param name="NeedsFolder">Whether it asks where its file is, or calls native code, which the runtime seeks beside that file.</param>
internal sealed record AssemblyFile(string Path, string Name, AssemblyName[] References, bool DeclaresContract, bool NeedsFolder)
{
    /// <exception cref="BadImageFormatException">The file is no .NET assembly.</exception>
    public static AssemblyFile Read(string path)
    {
        using var image = new PEReader(File.OpenRead(path), PEStreamOptions.PrefetchMetadata);
        if (!image.HasMetadata || image.GetMetadataReader() is not { IsAssembly: true } metadata)
            throw new BadImageFormatException("It has no metadata.");
        bool Is(StringHandle name, string text) => metadata.StringComparer.Equals(name, text);
        bool AsksForPlace(MemberReference member) =>
            member.Parent.Kind == HandleKind.TypeReference
            && metadata.GetTypeReference((TypeReferenceHandle)member.Parent).Name is var type
            && ((Is(type, nameof(Assembly)) && Is(member.Name, $"get_{nameof(Assembly.Location)}")) || Is(type, "NativeLibrary"));

        return new(
            path,
            metadata.GetString(metadata.GetAssemblyDefinition().Name),
            [.. metadata.AssemblyReferences.Select(reference => metadata.GetAssemblyReference(reference).GetAssemblyName())],
            metadata
                .TypeDefinitions.Select(metadata.GetTypeDefinition)
                .Any(type => Is(type.Name, nameof(IDistributionModel)) && Is(type.Namespace, typeof(IDistributionModel).Namespace!)),
            metadata.GetTableRowCount(TableIndex.ImplMap) > 0
                || metadata.MemberReferences.Select(metadata.GetMemberReference).Any(AsksForPlace)
        );
    }
}
