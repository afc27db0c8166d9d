<?xml version="1.0" encoding="UTF-8"?>
<md:EntityDescriptor xmlns:md="urn:oasis:names:tc:SAML:2.0:metadata" entityID="https://sp.example.org/mellon/metadata">
  <md:Extensions xmlns:alg="urn:oasis:names:tc:SAML:metadata:algsupport">
    <alg:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>
    <alg:DigestMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#sha384"/>
    <alg:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha512"/>
    <alg:SigningMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>
    <alg:SigningMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha384"/>
    <alg:SigningMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha512"/>
    <alg:SigningMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha256"/>
    <alg:SigningMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha384"/>
    <alg:SigningMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#ecdsa-sha512"/>
  </md:Extensions>
  <md:SPSSODescriptor AuthnRequestsSigned="true" WantAssertionsSigned="true" protocolSupportEnumeration="urn:oasis:names:tc:SAML:2.0:protocol">
    <md:KeyDescriptor use="signing">
      <ds:KeyInfo xmlns:ds="http://www.w3.org/2000/09/xmldsig#">
        <ds:X509Data>
          <ds:X509Certificate>MIIDuzCCAiOgAwIBAgIRAOLtmRAlLvyvle4fbvDLUpUwDQYJKoZIhvcNAQELBQAwGTEXMBUGA1UEAwwOc3AuZXhhbXBsZS5vcmcwHhcNMjYxMjI0MTEzNzQ0WhcNMzYxMjIzMTEzNzQ0WjAZMRcwFQYDVQQDDA5zcC5leGFtcGxlLm9yZzCCAaIwDQYJKoZIhvcNAQEBBQADggGPADCCAYoCggGBAJKfEO5lbK5K0rk/DDm/VH6opTaShiikibBvVhOmuf6F5qASzP2JlYjQTby0icS491c5m9sOOTg+8R6B/u9b9AKS8IkYVthq6wu1wLhIdvqAYhG4eUHwbvG01DxH6oIfJNC7YdLIwqGpbfhyh1YIigUlNn3uJXQ6Aw0FIutXGoNXu2nf7cPU7w8PvtMTkBRXcb0fHY3qocI+UHb6+MpQ6e88+LeeHzo4HYrEWg2QmM9YQDNeCV8dY1E5b0onx87ZOeF0XcPkr3iRb/Kdb3D0CbGpwDModE4pGFC3B7yoXc0NgSEnlyDKFDEcgAySATUBcYmA62BaPYdcdmj/IbObaY9E1cRyvO9WCd8X0PjKQIH1G+5WBByEzafRdvAgOhELo6b7YW/Mco7NOPl727gIbmFk0QSEKEFu150syRzo5c/CufHxMqXQ6c0E6vfWTyvuN89HEEQRGrPj6TcfWKarykiGdAGbnCFeX+SsLPwS0nGeb5dZG/kbM5sSSGS8v0OmowIDAQABMA0GCSqGSIb3DQEBCwUAA4IBgQA+HIsu+CIkCuMlTMwrOIK7brNYpuBT0MWFmicGYS8cB7NUAZhs60B6H48/1bDMESEcHDFFLO1WYhTyMA5xUA0bnro25bqgucCDlSA8RXJRyvf//Bv46tKow1PUHYx9ipYUCayuSUNoVjTbxoKhjWck6bvURIBYOl8jmWO0Zq9hani8J3orzzP/ytWqCsbs1ChxcXil1mF7VkWymamyCsY+tQk0PzC8zeVuW4pX/6sO7Zeo4O6u8pKnYUs/Iv6toVSiJ8FHstXE9F4TvRUzUQq3m589vzb9r8n/vn9uiI1kSa8JO0HSal+G0cf2T6T5ia9lwYIwW39p9y4/f41YH8Ab9E3WBpQi8nm/zlmU3KapSlaOahYvEyV/Vq1otmPi6/cT+XCEQ3bugn1wZyuAh+HDi1Kst0RWyCF/EubnXvPyHX5Oan+r9esS71IqjKNdpca/+o2k41iETU0ih6sfjt0xPCj42yC30V7yZDufuOmKZ7jS9wyC9bfszP4qC8hmXmM=</ds:X509Certificate>
        </ds:X509Data>
      </ds:KeyInfo>
    </md:KeyDescriptor>
    <md:KeyDescriptor use="encryption">
      <ds:KeyInfo xmlns:ds="http://www.w3.org/2000/09/xmldsig#">
        <ds:X509Data>
          <ds:X509Certificate>MIIDuzCCAiOgAwIBAgIRAOLtmRAlLvyvle4fbvDLUpUwDQYJKoZIhvcNAQELBQAwGTEXMBUGA1UEAwwOc3AuZXhhbXBsZS5vcmcwHhcNMjYxMjI0MTEzNzQ0WhcNMzYxMjIzMTEzNzQ0WjAZMRcwFQYDVQQDDA5zcC5leGFtcGxlLm9yZzCCAaIwDQYJKoZIhvcNAQEBBQADggGPADCCAYoCggGBAJKfEO5lbK5K0rk/DDm/VH6opTaShiikibBvVhOmuf6F5qASzP2JlYjQTby0icS491c5m9sOOTg+8R6B/u9b9AKS8IkYVthq6wu1wLhIdvqAYhG4eUHwbvG01DxH6oIfJNC7YdLIwqGpbfhyh1YIigUlNn3uJXQ6Aw0FIutXGoNXu2nf7cPU7w8PvtMTkBRXcb0fHY3qocI+UHb6+MpQ6e88+LeeHzo4HYrEWg2QmM9YQDNeCV8dY1E5b0onx87ZOeF0XcPkr3iRb/Kdb3D0CbGpwDModE4pGFC3B7yoXc0NgSEnlyDKFDEcgAySATUBcYmA62BaPYdcdmj/IbObaY9E1cRyvO9WCd8X0PjKQIH1G+5WBByEzafRdvAgOhELo6b7YW/Mco7NOPl727gIbmFk0QSEKEFu150syRzo5c/CufHxMqXQ6c0E6vfWTyvuN89HEEQRGrPj6TcfWKarykiGdAGbnCFeX+SsLPwS0nGeb5dZG/kbM5sSSGS8v0OmowIDAQABMA0GCSqGSIb3DQEBCwUAA4IBgQA+HIsu+CIkCuMlTMwrOIK7brNYpuBT0MWFmicGYS8cB7NUAZhs60B6H48/1bDMESEcHDFFLO1WYhTyMA5xUA0bnro25bqgucCDlSA8RXJRyvf//Bv46tKow1PUHYx9ipYUCayuSUNoVjTbxoKhjWck6bvURIBYOl8jmWO0Zq9hani8J3orzzP/ytWqCsbs1ChxcXil1mF7VkWymamyCsY+tQk0PzC8zeVuW4pX/6sO7Zeo4O6u8pKnYUs/Iv6toVSiJ8FHstXE9F4TvRUzUQq3m589vzb9r8n/vn9uiI1kSa8JO0HSal+G0cf2T6T5ia9lwYIwW39p9y4/f41YH8Ab9E3WBpQi8nm/zlmU3KapSlaOahYvEyV/Vq1otmPi6/cT+XCEQ3bugn1wZyuAh+HDi1Kst0RWyCF/EubnXvPyHX5Oan+r9esS71IqjKNdpca/+o2k41iETU0ih6sfjt0xPCj42yC30V7yZDufuOmKZ7jS9wyC9bfszP4qC8hmXmM=</ds:X509Certificate>
        </ds:X509Data>
      </ds:KeyInfo>
      <md:EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes256-gcm"/>
      <md:EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#aes128-gcm"/>
      <md:EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#aes256-cbc"/>
      <md:EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#aes128-cbc"/>
      <md:EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p"/>
      <md:EncryptionMethod Algorithm="http://www.w3.org/2009/xmlenc11#rsa-oaep"/>
    </md:KeyDescriptor>
    <md:SingleLogoutService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect" Location="https://sp.example.org/mellon/logout"/>
    <md:SingleLogoutService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="https://sp.example.org/mellon/logout"/>
    <md:SingleLogoutService Binding="urn:oasis:names:tc:SAML:2.0:bindings:SOAP" Location="https://sp.example.org/mellon/logout"/>
    <md:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST" Location="https://sp.example.org/mellon/postResponse" index="0" isDefault="true"/>
    <md:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Artifact" Location="https://sp.example.org/mellon/artifactResponse" index="1" isDefault="false"/>
    <md:AssertionConsumerService Binding="urn:oasis:names:tc:SAML:2.0:bindings:PAOS" Location="https://sp.example.org/mellon/paosResponse" index="2" isDefault="false"/>
  </md:SPSSODescriptor>
</md:EntityDescriptor>
