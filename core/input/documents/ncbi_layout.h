// NCBI's downloads keep each genome beside its own genes, proteins and annotations. Indexed
// together, every gene would count twice.
#ifndef RIF_CORE_INPUT_DOCUMENTS_NCBI_LAYOUT_H_
#define RIF_CORE_INPUT_DOCUMENTS_NCBI_LAYOUT_H_

#include <string>

namespace rif {

enum class NcbiFile { kNone, kGenome, kByProduct };

// By its path: in an assembly's folder, such as GCF_000005845.2, or in ncbi_dataset/data.
NcbiFile NcbiKindOf(const std::string& path);

// The accession of a genome that is in several files, such as chr1.fna and unplaced.scaf.fna. Empty
// for any other path.
std::string AccessionOfGenomePart(const std::string& path);

}  // namespace rif

#endif  // RIF_CORE_INPUT_DOCUMENTS_NCBI_LAYOUT_H_
