namespace LgReliability.Data;

/// <summary>A row with the date on which its units were new.</summary>
internal readonly record struct DatedRow(int Group, DateTime Start, Observation Life, bool IsRetired);
