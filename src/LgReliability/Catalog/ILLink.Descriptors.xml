<!-- For PublishTrimmed: MEF reaches these by reflection alone, and a plugin may use any of the contract. -->
<linker>
  <assembly fullname="LgReliability.Abstractions" preserve="all" />
  <assembly fullname="LgReliability.Plugins.Classic" preserve="all" />
  <assembly fullname="LgReliability.Plugins.Lindley" preserve="all" />
  <assembly fullname="System.Composition.AttributedModel" preserve="all" />
  <assembly fullname="System.Composition.Hosting" preserve="all" />
  <assembly fullname="System.Composition.Runtime" preserve="all" />
  <assembly fullname="System.Composition.TypedParts" preserve="all" />
</linker>
