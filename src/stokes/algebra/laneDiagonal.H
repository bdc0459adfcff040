// SPDX-License-Identifier: GPL-3.0-or-later

#ifndef twoScale_laneDiagonal_H
#define twoScale_laneDiagonal_H

#include "lanes.H"

#include <algorithm>
#include <vector>

namespace Foam
{
namespace twoScale
{

//- The diagonal of a matrix that several lanes (see lanes.H) share. In some rows each
//  lane adds a term of its own, as slip walls and mirror planes act differently on each
//  component and problem.
class laneDiagonal
{
    std::vector<double> inverse_;

    //- For each row, where its lanes' own inverses start, or -1
    std::vector<int> ownStart_;
    std::vector<double> ownInverse_;

public:
    laneDiagonal() = default;

    //- The additions are held as [row][lane], and may be empty
    laneDiagonal(
        std::vector<double> shared, const std::vector<double>& added,
        const std::size_t width)
        : inverse_(std::move(shared)),
          ownStart_(added.empty() ? 0 : inverse_.size(), -1)
    {
        const auto inverted = [](const double d) { return d > 0 ? 1 / d : 0; };
        for (std::size_t row = 0; row < ownStart_.size(); ++row)
        {
            const double* own = &added[row * width];
            if (*std::max_element(own, own + width) > 0)
            {
                ownStart_[row] = int(ownInverse_.size());
                for (std::size_t l = 0; l < width; ++l)
                {
                    ownInverse_.push_back(
                        inverted(inverse_[row] + std::max(own[l], 0.0)));
                }
            }
        }
        std::transform(inverse_.begin(), inverse_.end(), inverse_.begin(), inverted);
    }

    //- Divide each lane by its diagonal in a row
    template<int W>
    lanes<W> divide(const int row, lanes<W> sum) const
    {
        if (ownStart_.empty() || ownStart_[row] < 0)
        {
            return inverse_[row] * sum;
        }
        const lanes<W> own = *lanes<W>::rows(&ownInverse_[ownStart_[row]]);
        for (int l = 0; l < W; ++l)
        {
            sum[l] *= own[l];
        }
        return sum;
    }
};

} // namespace twoScale
} // namespace Foam

#endif
