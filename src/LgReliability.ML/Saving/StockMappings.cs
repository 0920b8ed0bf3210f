using Microsoft.ML.Data;
using Microsoft.ML.Transforms;

namespace LgReliability.ML;

// The stateless mappings inside a saved model. Stored files depend on every contract name and column name here.

internal static class PrivateColumn
{
    public const string Prefix = "LgReliability.";
    public const string Value = Prefix + "Value";
    public const string Key = Prefix + "Key";
    public const string State = Prefix + "State";
    public const string Time = Prefix + "Time";
    public const string Group = Prefix + "Group";
    public const string Numbers = Prefix + "Numbers";
    public const string Levels = Prefix + "Levels";
    public const string Check = Prefix + "Check";
}

internal sealed class NoColumns;

internal sealed class Cell<T>
{
    [ColumnName(PrivateColumn.Value)]
    public T? Value { get; set; }
}

internal sealed class StateKey
{
    [ColumnName(PrivateColumn.Key)]
    public int Key { get; set; }
}

/// <summary>Gives every row the key under which the next transformer holds the state.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class StateKeyMapping : CustomMappingFactory<NoColumns, StateKey>
{
    public const string Contract = PrivateColumn.Prefix + "StateKey";

    public override Action<NoColumns, StateKey> GetMapping() => (_, output) => output.Key = 1;
}

internal abstract class LabelMapping<T>(Func<T?, string> label) : CustomMappingFactory<Cell<T>, Cell<string>>
{
    public override Action<Cell<T>, Cell<string>> GetMapping() => (input, output) => output.Value = label(input.Value);
}

[CustomMappingFactoryAttribute(PrivateColumn.Prefix + nameof(LabelKind.Signed))]
internal sealed class SignedLabel() : LabelMapping<long>(GroupReader.Label);

[CustomMappingFactoryAttribute(PrivateColumn.Prefix + nameof(LabelKind.Unsigned))]
internal sealed class UnsignedLabel() : LabelMapping<ulong>(GroupReader.Label);

[CustomMappingFactoryAttribute(PrivateColumn.Prefix + nameof(LabelKind.Single))]
internal sealed class SingleLabel() : LabelMapping<float>(GroupReader.Label);

[CustomMappingFactoryAttribute(PrivateColumn.Prefix + nameof(LabelKind.Double))]
internal sealed class DoubleLabel() : LabelMapping<double>(GroupReader.Label);

[CustomMappingFactoryAttribute(PrivateColumn.Prefix + nameof(LabelKind.Boolean))]
internal sealed class BooleanLabel() : LabelMapping<bool>(GroupReader.Label);

internal sealed class KeyAndLabel
{
    [ColumnName(PrivateColumn.Key)]
    public ulong Key { get; set; }

    [ColumnName(PrivateColumn.Value)]
    public string? Label { get; set; }
}

/// <summary>A missing key has no label, although MapKeyToValue gives it a default that may be a real group's.</summary>
[CustomMappingFactoryAttribute(Contract)]
internal sealed class MissingKeyMapping : CustomMappingFactory<KeyAndLabel, Cell<string>>
{
    public const string Contract = PrivateColumn.Prefix + "MissingKey";

    public override Action<KeyAndLabel, Cell<string>> GetMapping() => (input, output) => output.Value = input.Key == 0 ? "" : input.Label;
}
