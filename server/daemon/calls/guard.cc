#include "server/daemon/calls/guard.h"

#include <grpc/grpc_security_constants.h>
#include <openssl/crypto.h>
#include <openssl/pem.h>
#include <openssl/sha.h>

#include "absl/strings/ascii.h"
#include "absl/strings/match.h"
#include "core/base/status_macros.h"
#include "core/base/strings.h"
#include "proto/cpp/secrets.h"
#include "server/daemon/monitoring/log.h"

namespace rif::server {
namespace {

std::array<unsigned char, SHA256_DIGEST_LENGTH> DigestOf(absl::string_view token) {
  std::array<unsigned char, SHA256_DIGEST_LENGTH> digest = {};
  SHA256(reinterpret_cast<const unsigned char*>(token.data()), token.size(), digest.data());
  return digest;
}

// gRPC would start all the same, and then fail every handshake.
absl::Status CheckKeyPair(const std::string& key, const std::string& chain, const Security& files) {
  const auto reader = [](const std::string& pem) {
    return std::unique_ptr<BIO, decltype(&BIO_free)>(BIO_new_mem_buf(pem.data(), pem.size()),
                                                     BIO_free);
  };
  char no_password[] = "";
  const std::unique_ptr<EVP_PKEY, decltype(&EVP_PKEY_free)> private_key(
      PEM_read_bio_PrivateKey(reader(key).get(), nullptr, nullptr, no_password), EVP_PKEY_free);
  const std::unique_ptr<X509, decltype(&X509_free)> certificate(
      PEM_read_bio_X509(reader(chain).get(), nullptr, nullptr, no_password), X509_free);
  if (!certificate)
    return absl::InvalidArgumentError(Quote(files.tls_cert) + " holds no certificate");
  if (private_key && X509_check_private_key(certificate.get(), private_key.get()) == 1)
    return absl::OkStatus();
  return absl::InvalidArgumentError(Quote(files.tls_key) + " is not the unencrypted key of " +
                                    Quote(files.tls_cert));
}

}  // namespace

absl::StatusOr<std::shared_ptr<grpc::ServerCredentials>> Guard::Credentials() const {
  if (security_.tls_cert.empty()) return grpc::InsecureServerCredentials();
  grpc::SslServerCredentialsOptions options(security_.tls_client_ca.empty()
                                                ? GRPC_SSL_DONT_REQUEST_CLIENT_CERTIFICATE
                                                : GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_AND_VERIFY);
  RIF_ASSIGN_OR_RETURN(std::string key, ReadPemFile(security_.tls_key));
  RIF_ASSIGN_OR_RETURN(std::string chain, ReadPemFile(security_.tls_cert));
  RIF_ASSIGN_OR_RETURN(options.pem_root_certs, ReadPemFile(security_.tls_client_ca));
  RIF_RETURN_IF_ERROR(CheckKeyPair(key, chain, security_));
  options.pem_key_cert_pairs.push_back({std::move(key), std::move(chain)});
  return grpc::SslServerCredentials(options);
}

absl::Status Guard::LoadTokens(bool may_be_none) {
  if (security_.token_file.empty()) return absl::OkStatus();
  RIF_ASSIGN_OR_RETURN(const std::vector<std::string> tokens,
                       ReadTokenFile(security_.token_file, may_be_none));
  const MutexLock lock(mutex_);
  if (tokens.empty()) Log(LogLevel::kWarning, "the token file is empty, so no caller is let in");
  tokens_.clear();
  for (const std::string& token : tokens) tokens_.push_back(DigestOf(token));
  return absl::OkStatus();
}

absl::Status Guard::Check(const grpc::ServerContextBase& context) const {
  if (!security_.tls_client_ca.empty()) {
    const auto peer = context.auth_context();
    if (peer == nullptr || peer->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME).empty()) {
      return absl::UnauthenticatedError("this server requires a client certificate");
    }
  }
  if (security_.token_file.empty()) return absl::OkStatus();
  constexpr absl::string_view kScheme = "Bearer ";
  const auto header = context.client_metadata().find("authorization");
  const absl::string_view value =
      header == context.client_metadata().end()
          ? ""
          : absl::string_view(header->second.data(), header->second.size());
  if (!absl::StartsWithIgnoreCase(value, kScheme)) {
    return absl::UnauthenticatedError("this server requires a bearer token");
  }
  const Digest given = DigestOf(absl::StripAsciiWhitespace(value.substr(kScheme.size())));
  bool known = false;
  const MutexLock lock(mutex_);
  for (const Digest& token : tokens_)
    known |= CRYPTO_memcmp(token.data(), given.data(), given.size()) == 0;
  return known ? absl::OkStatus() : absl::UnauthenticatedError("the bearer token is wrong");
}

}  // namespace rif::server
