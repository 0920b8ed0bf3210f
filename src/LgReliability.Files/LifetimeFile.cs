using System.Diagnostics.CodeAnalysis;
using Microsoft.ML;

namespace LgReliability.Files;

/// <summary>A file of failure records: CSV, TSV, xlsx, xls, Parquet or a list of numbers. It is safe across threads.</summary>
/// <remarks>A file that was read by its path is open only during a pass, and need not be disposed.</remarks>
[SuppressMessage("ApiDesign", "RS0026", Justification = "A path is never a stream, and new settings go into the options.")]
public sealed class LifetimeFile : IDisposable
{
    private readonly InputFile _input;
    private readonly RecordSource _source;
    private readonly Lazy<Fleet> _fleet;
    private readonly Lazy<RepairLog> _repairs;

    private LifetimeFile(InputFile input)
    {
        _input = input;
        try
        {
            _source = new RecordSource(input);
        }
        catch
        {
            input.Dispose();
            throw;
        }

        _fleet = new(_source.ReadFleet);
        _repairs = new(() => new HistoryReader(_source).Read());
    }

    /// <summary>What messages call the file, with the sheet if there are several.</summary>
    public string Name => _source.Table.Name;

    /// <summary>The units, by group.</summary>
    /// <exception cref="LifetimeFileException">After <c>Open</c>: a row is bad or ambiguous.</exception>
    public Fleet Fleet => _fleet.Value;

    /// <summary>The histories of the systems that <see cref="LifetimeFileOptions.SystemColumn"/> names.</summary>
    /// <exception cref="LifetimeFileException">There is no such column, a row is bad, or a system has no end or a repair after it.</exception>
    public RepairLog Repairs => _repairs.Value;

    /// <summary>
    /// The rows for ML.NET, streamed from the file by each cursor: <c>Time</c>, <c>Failed</c>, <c>Group</c>, <c>Count</c>, <c>Entry</c>,
    /// <c>Lower</c>, <c>Upper</c> and <c>InService</c>, after the file's own columns. Those are text, unless they were read as numbers or
    /// events. The <see cref="Covariates"/> come last, as Double or text.
    /// </summary>
    public IDataView Data => field ??= new RecordView(_source.OfLifetimes());

    /// <summary>Which columns were taken, what was found in them, and all that was assumed or set aside. Show these to the user.</summary>
    public IReadOnlyList<string> Notes => _source.Notes.ToArray();

    /// <summary>The names in the header. The first columns of <see cref="Data"/> hold their cells as typed, in this order.</summary>
    public IReadOnlyList<string> ColumnNames => _source.Table.Columns.AsReadOnly();

    /// <summary>Those of the options, with each plain one that holds text made a category.</summary>
    public IReadOnlyList<Covariate> Covariates => _source.Columns.Covariates.AsReadOnly();

    /// <summary>Whether a column names groups.</summary>
    public bool HasGroups => _source.Columns[Role.Group] is not null;

    /// <summary>Whether the ages come from dates.</summary>
    public bool HasDates => _source.Columns[Role.Start] is not null;

    /// <summary>The unit of the ages, if dates, the options or the header give it.</summary>
    public TimeUnit? Unit => _source.Columns.Unit;

    /// <summary>Reads and checks a whole file. Its kind is found from its content.</summary>
    /// <exception cref="LifetimeFileException">The file is ambiguous, damaged or past a limit, or a row is bad.</exception>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public static LifetimeFile Read(string path, LifetimeFileOptions? options = null) => Open(path, options).ReadWhole();

    /// <summary>Reads and checks the rest of a stream, which stays open.</summary>
    /// <exception cref="LifetimeFileException">The file is ambiguous, damaged or past a limit, or a row is bad.</exception>
    public static LifetimeFile Read(Stream stream, LifetimeFileOptions? options = null) => Open(stream, options).ReadWhole();

    /// <summary>
    /// Reads only the header, which saves a pass where only <see cref="Data"/> is wanted. The first pass checks the rows.
    /// </summary>
    /// <exception cref="LifetimeFileException">The file's form or columns are ambiguous.</exception>
    /// <exception cref="FileNotFoundException">There is no such file.</exception>
    public static LifetimeFile Open(string path, LifetimeFileOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(path);
        return new(new InputFile(path, options ?? new()));
    }

    /// <summary>Copies the rest of a stream, which stays open, and reads only the header. The first pass checks the rows.</summary>
    /// <exception cref="LifetimeFileException">The file's form or columns are ambiguous.</exception>
    public static LifetimeFile Open(Stream stream, LifetimeFileOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return new(new InputFile(stream, options ?? new()));
    }

    /// <summary>
    /// Frees the copy of a stream at once. <see cref="Data"/> then has no rows to read, but a fleet that was read stays whole.
    /// </summary>
    public void Dispose() => _input.Dispose();

    private LifetimeFile ReadWhole()
    {
        try
        {
            _ = _source.Columns[Role.System] is null ? Fleet : (object)Repairs;
            return this;
        }
        catch
        {
            Dispose();
            throw;
        }
    }
}
